using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Boots from a stored configuration. Reading allocates, so it is all in the set-up.</summary>
internal sealed class StorageCase : Case, IFileStore
{
    private readonly byte[][] _files = { new byte[0], FrozenConfiguration.Bytes(), new byte[0], new byte[0] };
    private readonly HardwareConfig _hardware;
    private readonly StoredCounters _counters;
    private readonly bool _wasMended;
    private int _accepted;

    public StorageCase()
        : base("storage/format-1")
    {
        _wasMended = new StoredConfig(this).IsFallback && !new StoredConfig(this).IsFallback;
        _hardware = Load(new StoredConfig(this).Reader).Hardware;
        for (int at = 0; at < _files[0].Length; at += 3)
        {
            byte[] forged = FrozenConfiguration.Bytes();
            int end = forged.Length - ConfigFormat.ChecksumBytes;
            forged[at] ^= (byte)(1 << (at & 7));
            BigEndian.Write(forged, end, new Crc32().Of(forged, end));
            Load(new ConfigReader(forged));
        }

        StoredCounters before = new(this);
        before.Save(-Link.CounterBlock);
        before.SaveStepFloor(StepLease.Steps);
        _counters = new StoredCounters(this);
    }

    public byte[] Read(StoredFile file) => _files[(int)file];

    public void Write(StoredFile file, byte[] bytes)
    {
        _files[(int)file] = new byte[bytes.Length];
        System.Array.Copy(bytes, _files[(int)file], bytes.Length);
        Add(bytes, bytes.Length);
    }

    public override void Run()
    {
        Add(_counters.Load());
        Add(_counters.LoadStepFloor());
        _hardware.AdcStepMicro = -1_250_000;
        for (int bits = 0; bits < 40; bits++)
        {
            Add(_hardware.Counts(3L << bits));
            Add(_hardware.Counts(-3L << bits));
            Add(_hardware.CountsOfAdc(bits * 100_003));
        }
    }

    protected override void Check()
    {
        Expect(_wasMended, "a missing copy to be mended");
        Expect(_accepted > 1 && _hardware.Counts(3000) == Units.Span / 4, "the configuration to be read");
        Expect(_counters.Load() == -Link.CounterBlock && _counters.LoadStepFloor() == StepLease.Steps, "counters to be kept");
    }

    private MoteFile Load(ConfigReader reader)
    {
        MoteFile file = new(reader);
        LeaderConfig? leader = file.IsLeader ? new LeaderFile(reader, file.Mote!).Config : null;
        Add((int)reader.Fault);
        Add(reader.Position);
        Add(new ConfigAdvice(reader.Fault).Text.Length);
        if (reader.Fault == ConfigFault.None && leader != null)
        {
            _accepted++;
            Add(file.Id, file.Id.Length);
            Add(file.Mote!.Time.LatencyUs);
            Add(leader.Seed);
            Add(leader.Motion.VelocityVariance);
            Add(leader.Neighbourhood.Sensors.X);
            Add(leader.Neighbourhood.Sensors.Gain);
        }

        return file;
    }
}
