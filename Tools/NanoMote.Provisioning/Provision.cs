using NanoMote.Deployments;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>Every board's configuration for a deployment and a key, made and checked in memory.</summary>
internal sealed class Provision
{
    private const int MaxNameChars = 64;

    private readonly List<ManifestMote> _motes = [];

    public Provision(Deployment deployment, byte[] key, string? wifiPassword)
    {
        if (!Choices.Protocol(deployment).HasFirmware)
        {
            throw InputException.AtKey(
                deployment.Source, "protocol",
                $"no firmware image carries \"{deployment.Protocol}\", so it runs only in the simulator. Choose another.");
        }

        RefuseLayout(deployment, deployment.SensorLayout, "sensor");
        RefuseLayout(deployment, deployment.LeaderLayout is EverySensorLayout ? null : deployment.LeaderLayout, "leader");
        if (deployment.Localization is { OnBoards: true } links && (!links.IsRss() || deployment.Hardware?.Radio == "udp"))
        {
            throw InputException.AtKey(deployment.Source, "localization.on_boards", "boards find their positions by BLE strength "
                + "and over ESP-NOW only. Set localization.kind to \"rss\" and hardware.radio to \"esp-now\".");
        }

        Plan = new NetworkPlan(deployment with { Faults = new() }, new Seeds(1, 0), secrets: new(key, wifiPassword));
        HeapPlan heap = Plan.HardwareRefusal is { } refusal ? throw refusal : new(Plan);
        if (heap.Objection() is { } objection)
        {
            throw objection.In(deployment);
        }

        IEnumerable<string> listed =
            [Plan.Field.Gateway.Id, .. Plan.Field.Leaders.Select(node => node.Id), .. deployment.Sensors!.Select(s => s.Id)];
        Dictionary<string, BoardHeap> byId = heap.Boards.ToDictionary(board => board.Node.Id);
        _motes.AddRange(listed.Distinct().Select(id => Entry(byId[id])));
        if (!Plan.Locates && deployment.Hardware?.BeaconAddress is null
            && Plan.Boards.Any(board => board.Hardware.Driver == SensorDriver.BleRss))
        {
            string id = Enumerable.Range(1, byId.Count + 1).Select(n => n == 1 ? "beacon" : $"beacon-{n}")
                .First(id => !byId.ContainsKey(id));
            HardwareConfig hardware = new() { TagId = Plan.Secrets.TagId, Radio = Plan.Boards[0].Hardware.Radio };
            byte[] file = ConfigWriter.TagFile(id, hardware);
            _motes.Add(Entry(id, MoteRole.Tag, ImageSpec.Of(file, locates: false), file));
        }

        Manifest = new(Manifest.CurrentFormat, deployment.Name, deployment.Board, Plan.Secrets.KeyId, _motes);
    }

    public NetworkPlan Plan { get; }

    public Manifest Manifest { get; }

    /// <summary>By <see cref="ManifestMote.File"/>.</summary>
    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>The released word for a role, in manifests and tables.</summary>
    private static string NameOf(MoteRole role) => role switch
    {
        MoteRole.Sensor => "sensor",
        MoteRole.Leader => "leader",
        MoteRole.Gateway => "gateway",
        _ => "beacon",
    };

    private static void RefuseLayout(Deployment deployment, LayoutSpec? layout, string noun)
    {
        if (layout is not null)
        {
            throw InputException.AtKey(deployment.Source, $"{noun}_layout", "a layout is for simulations, and real boards stand "
                + $"where you put them. Replace it with \"{noun}s\", a list of ids and measured positions.");
        }
    }

    private ManifestMote Entry(BoardHeap heap)
    {
        Node node = heap.Node;
        BoardPlan board = Plan.Boards[node.Address];
        return Entry(node.Id, Plan.RoleOf(node), Plan.ImageOf(node), Plan.ConfigurationOf(node)) with
        {
            Address = node.Address,
            X = node.X,
            Y = node.Y,
            PingSlot = board.Hardware.Driver == SensorDriver.HcSr04 ? board.Hardware.PingSlot : null,
            HeapBytes = heap.Mote.TotalBytes + heap.Mote.AssemblyBytes,
            Wires = board.Wires,
        };
    }

    /// <summary>The number keeps file names apart and harmless on any system; the id after it is for people.</summary>
    private ManifestMote Entry(string id, MoteRole role, ImageSpec image, byte[] file)
    {
        string safe = string.Concat(Uri.EscapeDataString(id).Take(MaxNameChars));
        string name = $"{Files.Count + 1:D3}-{safe}.cfg";
        Files[name] = file;
        Deployment deployment = Plan.Field.Deployment;
        string target = HardwarePlan.TargetFor(deployment, BoardProfile.Of(deployment), image.HasBle);
        return new(id, NameOf(role), image.BaseName, target, name, Manifest.Digest(file));
    }
}
