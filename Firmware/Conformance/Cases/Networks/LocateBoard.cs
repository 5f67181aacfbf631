using NanoMote.Motes;
using NanoMote.Numerics;
using NanoMote.SelfLocalization;

namespace NanoMote.Conformance;

/// <summary>Binds a locating mote's ports to its case. It keeps its own time, and every frame's tag is zeros.</summary>
internal sealed class LocateBoard : IRadio, IClock, ISensor, IAuthenticator, ICounterStore, ILinkMeter
{
    public readonly LocatorMote Mote;

    // Each value of the section is written in so many bytes, which a varint allows.
    private const int ValueBytes = 4;

    private readonly LocateCase _world;
    private readonly int _address;
    private long _alarmMs = Timetable.Never;
    private bool _isAsked;
    private int _counter;
    private int _stepFloor;

    public LocateBoard(LocateCase world, int address, int[] section)
    {
        _world = world;
        _address = address;
        MoteConfig config = new(new Timetable { StepMs = 100, FreshSteps = 2 }, new TimeConfig { SyncSteps = 1 });
        config.Address = address;
        LocatorFile file = new(new ConfigReader(FileOf(ConfigSection.Localization, section)), config);
        Mote = new LocatorMote(config, file, new MotePorts(this, this, this, this, this), this);
    }

    public void Tick()
    {
        if (_isAsked)
        {
            _isAsked = false;
            _world.Measure(_address);
            Mote.OnReading(0);
        }

        if (_world.NowMs >= _alarmMs)
        {
            Mote.OnTimer();
        }
    }

    public void MeasureLinks(bool measuring) => _isAsked = measuring;

    public void Send(byte[] frame, int length) => _world.Broadcast(_address, frame, length);

    public void Listen(bool listening) => _world.Add(listening ? 1 : 0);

    public long NowMs() => _world.NowMs;

    public void WakeAt(long timeMs) => _alarmMs = timeMs;

    public void Measure() => _world.Add(1);

    public void Rest() => _world.Add(0);

    public void Compute(byte[] frame, int length, byte[] tag) => System.Array.Clear(tag, 0, tag.Length);

    public int Load() => _counter;

    public void Save(int counter) => _counter = counter;

    public int LoadStepFloor() => _stepFloor;

    public void SaveStepFloor(int step) => _stepFloor = step;

    /// <summary>A configuration file of one section.</summary>
    public static byte[] FileOf(ConfigSection tag, int[] section)
    {
        int end = ConfigFormat.HeaderBytes + (ValueBytes * (section.Length + 2));
        byte[] file = new byte[end + ConfigFormat.ChecksumBytes];
        for (int i = 0; i < ValueBytes * (section.Length + 2); i++)
        {
            int index = i / ValueBytes;
            int value = index == 0 ? (int)tag : index == 1 ? ValueBytes * section.Length : section[index - 2];
            int part = i % ValueBytes;
            int zigzag = (value << 1) ^ (value >> 31);
            file[ConfigFormat.HeaderBytes + i] = (byte)(((zigzag >> (7 * part)) & 127) | (part < ValueBytes - 1 ? 128 : 0));
        }

        BigEndian.Write(file, 0, ConfigFormat.Magic);
        BigEndian.Write(file, 4, ConfigFormat.Version);
        BigEndian.Write(file, 8, file.Length);
        BigEndian.Write(file, end, new Crc32().Of(file, end));
        return file;
    }
}
