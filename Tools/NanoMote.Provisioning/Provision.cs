using System.Buffers.Binary;
using System.Security.Cryptography;
using NanoMote.Deployments;
using NanoMote.Il.Heap;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Provisioning;

/// <summary>Every board's configuration for a deployment and a key, made and checked in memory.</summary>
internal sealed class Provision
{
    /// <summary>
    /// An estimate of the heap that the firmware needs beside the mote. On a 32-bit nanoCLR the records of a leader's libraries
    /// take 18 to 20 KB and those of its add-ons an estimated 5; the rest is for adapters, threads and packets.
    /// </summary>
    public const int FirmwareHeapBytes = 31 << 10;

    private const int MostNameChars = 64;

    private readonly HardwarePlan _outfitter;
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
            throw InputException.AtKey(deployment.Source, "localization.on_boards", "boards find their places by BLE strength "
                + "and over ESP-NOW only. Set localization.kind to \"rss\" and hardware.radio to \"esp-now\".");
        }

        Seeds seeds = new(1, 0);
        Plan = new NetworkPlan(deployment with { Faults = new() }, seeds);

        // These numbers go on the air in the clear.
        byte[] derived = HMACSHA256.HashData(key, "nanoMote public numbers"u8);
        int beaconTag = BinaryPrimitives.ReadInt32BigEndian(derived.AsSpan(2)) & int.MaxValue;
        _outfitter = new HardwarePlan(Plan, wifiPassword, beaconTag);
        (BoardOutfit Outfit, IReadOnlyList<Wire> Wires)[] boards = [.. Plan.Field.Sites.Select(_outfitter.For)];
        Plan.Outfit = new Outfit(key, BinaryPrimitives.ReadUInt16BigEndian(derived), [.. boards.Select(board => board.Outfit)]);
        using SimulatedNetwork network = Locates ? new LocateRun(Plan, [], seeds).Network : new(Plan, new EmptyWorld(), seeds);
        IEnumerable<string> listed =
            [Plan.Field.Gateway.Id, .. Plan.Field.Leaders.Select(site => site.Id), .. deployment.Sensors!.Select(s => s.Id)];
        Dictionary<string, SimulatedBoard> byId = network.Air.Boards.ToDictionary(board => board.Site.Id);
        foreach (SimulatedBoard board in listed.Distinct().Select(id => byId[id]))
        {
            AddMote(board.Site, HeapSize.Of(board.Mote), boards[board.Site.Address].Wires);
        }

        if (_outfitter.NeedsBeacon && !Locates)
        {
            string id = Enumerable.Range(1, byId.Count + 1).Select(n => n == 1 ? "beacon" : $"beacon-{n}")
                .First(id => !byId.ContainsKey(id));
            HardwareConfig hardware = new() { BeaconTag = beaconTag, Radio = boards[0].Outfit.Hardware.Radio };
            byte[] file = new ConfigWriter().PutIdentity(id, MoteRole.Beacon, []).PutHardware(hardware).Finish();
            _motes.Add(Entry(id, MoteRole.Beacon, hardware, file));
        }

        Manifest =
            new(Manifest.CurrentFormat, deployment.Name, deployment.Board, Convert.ToHexStringLower(derived, 8, 4), _motes);
    }

    public NetworkPlan Plan { get; }

    public Manifest Manifest { get; }

    /// <summary>By <see cref="ManifestMote.File"/>.</summary>
    public Dictionary<string, byte[]> Files { get; } = [];

    private bool Locates => Plan.Field.Deployment.Localization is { OnBoards: true };

    private static void RefuseLayout(Deployment deployment, LayoutSpec? layout, string noun)
    {
        if (layout is not null)
        {
            throw InputException.AtKey(deployment.Source, $"{noun}_layout", "a layout is for simulations, and real boards stand "
                + $"where you put them. Replace it with \"{noun}s\", a list of ids and measured places.");
        }
    }

    private void AddMote(Site site, HeapSize heap, IReadOnlyList<Wire> wires)
    {
        HardwareConfig hardware = Plan.Outfit!.Boards[site.Address].Hardware;
        ManifestMote mote = Entry(site.Id, Plan.RoleOf(site), hardware, Plan.ConfigurationOf(site)) with
        {
            Address = site.Address,
            X = site.X,
            Y = site.Y,
            PingSlot = hardware.Driver == SensorDriver.HcSr04 ? hardware.PingSlot : null,
            HeapBytes = heap.TotalBytes + heap.AssemblyBytes,
            Wires = wires,
        };
        BoardProfile board = _outfitter.Board;
        bool usesBle = hardware.Driver == SensorDriver.BleRss;
        bool hasBle = board.BleTargets.Contains(mote.NanoffTarget);
        int room = board.HeapBytesUnder(mote.NanoffTarget);
        if (mote.HeapBytes + FirmwareHeapBytes > room)
        {
            throw InputException.AtKey(
                Plan.Field.Deployment.Source, Locates ? "localization.links" : "filter.particles",
                $"the {mote.Role} {Wording.Quote(site.Id)} "
                + $"needs {mote.HeapBytes:N0} bytes of heap and its firmware about {FirmwareHeapBytes:N0}, but {board.Name} has "
                + $"{room:N0}{(hasBle ? " with BLE" : "")}. "
                + $"Lower it{(usesBle ? ", or give the leader a board of its own" : "")}.");
        }

        _motes.Add(mote);
    }

    /// <summary>The number keeps file names apart and harmless on any system; the id after it is for people.</summary>
    private ManifestMote Entry(string id, MoteRole role, HardwareConfig hardware, byte[] file)
    {
        string safe = string.Concat(Uri.EscapeDataString(id).Take(MostNameChars));
        string name = $"{_motes.Count + 1:D3}-{safe}.cfg";
        Files[name] = file;
        bool usesBle = Locates || role == MoteRole.Beacon || hardware.Driver == SensorDriver.BleRss;
        string firmware = (Locates ? "Locator" : role is MoteRole.Sensor or MoteRole.Beacon ? "Sensor" : "Leader")
            + (usesBle ? "Ble" : "") + (hardware.Radio == RadioKind.Udp ? "Udp" : "");
        return new(id, role.ToString().ToLowerInvariant(), firmware, _outfitter.TargetFor(usesBle), name, Manifest.Digest(file));
    }

    private sealed class EmptyWorld : IWorld
    {
        public double? Measure(Site site, double timeS) => null;

        public IEnumerable<(long TimeMs, Site Site, double Value)> Unprompted() => [];
    }
}
