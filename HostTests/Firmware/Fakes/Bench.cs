using System.Buffers.Binary;
using System.Text.Json;
using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Firmware;
using NanoMote.HostTests.Cli;
using NanoMote.Motes;

namespace NanoMote.HostTests.Firmware;

/// <summary><c>test-grid</c> as <c>nanomote provision</c> writes it, on fake chips that know only their files.</summary>
internal sealed class Bench
{
    /// <summary>
    /// The tests that set <see cref="Declarations.Chip.Current"/> share this collection, so that they take turns.
    /// </summary>
    public const string Collection = "Fake chips";

    public static readonly string[] OnWifi = [$"hardware.wifi_ssid={FakeRoom.Ssid}"];

    private const double SpanM = 4;
    private const int StepMs = 500;

    private readonly Dictionary<string, FakeChip> _chips = [];
    private readonly Dictionary<FakeChip, int?> _addresses = [];

    /// <param name="settings">Values for <c>--set</c>.</param>
    public Bench(params string[] settings)
    {
        using Tool tool = new();
        JsonElement manifest = Tool.Json(
        [
            "provision", "test-grid", "--out", tool.PathOf("net"), "--secrets", tool.Write("secret", FakeRoom.Password),
            .. settings.Prepend("monitor.health_every_s=5").SelectMany(setting => new[] { "--set", setting }),
        ]);
        foreach (JsonElement mote in manifest.GetProperty("motes").EnumerateArray())
        {
            FakeChip chip =
                new(Room, Images[mote.GetProperty("firmware").GetString()!], Position(mote, "x"), Position(mote, "y"));
            byte[] file = File.ReadAllBytes(tool.PathOf($"net/motes/{mote.GetProperty("file")}"));
            chip.Files[FlashFiles.PathOf(StoredFile.ConfigA)] = file;
            chip.Files[FlashFiles.PathOf(StoredFile.ConfigB)] = [.. file];
            _chips[mote.GetProperty("id").GetString()!] = chip;
            _addresses[chip] = new MoteFile(new ConfigReader(file)).Mote?.Address;
        }
    }

    public static Dictionary<string, Func<Image>> Images { get; } = new Func<Image>[]
    {
        SensorImage.Parts, SensorBleImage.Parts, SensorUdpImage.Parts, SensorBleUdpImage.Parts,
        LeaderImage.Parts, LeaderBleImage.Parts, LeaderUdpImage.Parts, LeaderBleUdpImage.Parts, LocatorBleImage.Parts,
    }.ToDictionary(parts => parts().Name);

    public FakeRoom Room { get; } = new();

    public FakeChip Gateway => this["west"];

    public IEnumerable<FakeChip> Sensors => _chips.Where(chip => chip.Key.StartsWith('s')).Select(chip => chip.Value);

    public FakeChip this[string id] => _chips[id];

    /// <summary>Switches the boards on one after another, and runs the room.</summary>
    public Bench Start(double seconds)
    {
        foreach ((int number, FakeChip chip) in Room.Chips.Index())
        {
            Room.At(number * 37_000, chip.Boot);
        }

        Room.Run(seconds);
        return this;
    }

    /// <summary>Runs on, and requires an estimate at the computer for nine steps in ten, with so small an error.</summary>
    public void AssertTracks(double seconds, double rmseM)
    {
        long startUs = Room.NowUs;
        Room.Run(seconds);
        List<double> errorsM = [];
        foreach (byte[] payload in Payloads(RecordKind.Estimate, startUs).Where(bytes => bytes[5] == (int)TrackState.Tracking))
        {
            (double x, double y) = Room.Target(EndUs(Word(payload, 0)));
            errorsM.Add(double.Hypot((Word(payload, 6) * SpanM / Units.Span) - x, (Word(payload, 10) * SpanM / Units.Span) - y));
        }

        string said = string.Join('\n', Room.Chips.SelectMany(chip => chip.Lines));
        Assert.True(errorsM.Count >= 0.9 * seconds * 1000 / StepMs, $"{errorsM.Count} estimates in {seconds} s.\n{said}");
        Assert.InRange(Math.Sqrt(errorsM.Average(error => error * error)), 0, rmseM);
    }

    /// <summary>A figure of the last health report from a mote that reached the computer.</summary>
    public int Health(string id, HealthFigure figure)
    {
        BitReader bits = Notes(RecordKind.Health, this[id]).Last().Bits;
        HealthMessage health = new();
        Assert.True(health.TryRead(bits));
        return health.Values[(int)figure];
    }

    /// <summary>A sensor's samples that reached the computer, each with the room's time at the end of its step.</summary>
    public IEnumerable<(long EndUs, int Value)> Samples(FakeChip chip) =>
        Notes(RecordKind.Sample, chip).Select(note => (EndUs(note.Step), Sample.Value(Sample.Read(note.Bits))));

    private static double Position(JsonElement mote, string axis) =>
        mote.TryGetProperty(axis, out JsonElement value) && value.ValueKind == JsonValueKind.Number ? value.GetDouble() : 0;

    private static int Word(byte[] bytes, int offset) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(offset));

    private long EndUs(int step)
    {
        Declarations.Chip.Current = Gateway;
        return (1000L * StepMs * step) + Gateway.NowUs - Gateway.Loop!.Board.Mote!.NetworkUs;
    }

    private IEnumerable<(int Step, BitReader Bits)> Notes(RecordKind kind, FakeChip about)
    {
        foreach (byte[] payload in Payloads(kind, 0))
        {
            BitReader bits = new(payload);
            bits.Begin(payload, 4, payload.Length);
            if (bits.Read(16) == _addresses[about])
            {
                yield return (Word(payload, 0), bits);
            }
        }
    }

    private IEnumerable<byte[]> Payloads(RecordKind kind, long fromUs) => Room.Records
        .Where(record => record.TimeUs >= fromUs && record.Bytes[0] == RecordWriter.Mark >> 8 && record.Bytes[3] == (int)kind)
        .Select(record => record.Bytes[RecordWriter.HeaderBytes..^RecordWriter.CheckBytes]);
}
