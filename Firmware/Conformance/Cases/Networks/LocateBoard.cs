using NanoMote.Motes;
using NanoMote.SelfLocalization;

namespace NanoMote.Conformance;

/// <summary>Binds a locating mote's ports to its case. It keeps its own time, and every frame's tag is zeros.</summary>
internal sealed class LocateBoard : IRadio, IClock, ISensor, IAuthenticator, ICounterStore, ILinkMeter
{
    public readonly LocatorMote Mote;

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
        LocatorFile file = new(new ConfigReader(SectionWriter.Of(ConfigSection.Localization, section)), config);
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
}
