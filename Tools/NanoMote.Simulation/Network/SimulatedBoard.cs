using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>One board: binds a mote's ports to the simulated air, clock and world, and meters what the mote executes.</summary>
internal sealed class SimulatedBoard : IRadio, IClock, ISensor, ICounterStore, ISimulatedEvent
{
    private const int ReadingTag = -1;

    private readonly SimulatedNetwork _network;
    private readonly EventQueue _events;
    private bool _measuring;
    private double _reading;
    private int _timer;
    private int _savedCounter;

    public SimulatedBoard(Site site, SimulatedNetwork network)
    {
        Site = site;
        _network = network;
        _events = network.Events;
        Mote = network.Plan.CreateMote(site, new MotePorts(this, this, this, network.Seal, this), network);
        Work = WorkLog.IsMetered ? new WorkLog(Mote, network.Plan.Timetable.StepMs) : null;
    }

    public Site Site { get; }

    public Mote Mote { get; }

    /// <summary>What the mote has executed, when the run is metered.</summary>
    public WorkLog? Work { get; }

    public bool IsListening { get; private set; }

    public void Receive(byte[] frame)
    {
        Work?.Enter();
        Mote.OnFrame(frame, frame.Length);
        Work?.Leave(_events.NowUs);
    }

    /// <summary>Offers a reading, which the mote gets only while it is measuring.</summary>
    public void Sense(double value)
    {
        if (_measuring)
        {
            int counts = _network.Plan.PlanOf(Site.Sensor!).Counts(value);
            Work?.Enter();
            Mote.OnReading(counts);
            Work?.Leave(_events.NowUs);
        }
    }

    void ISimulatedEvent.Fire(int tag)
    {
        if (tag == ReadingTag)
        {
            Sense(_reading);
        }
        else if (tag == _timer)
        {
            Work?.Enter();
            Mote.OnTimer();
            Work?.Leave(_events.NowUs);
        }
    }

    void IRadio.Send(byte[] frame, int length) => _network.Air.Send(Site, frame.AsSpan(0, length));

    void IRadio.Listen(bool listening) => IsListening = listening;

    long IClock.NowMs() => _events.NowUs / 1000;

    void IClock.WakeAt(long timeMs)
    {
        _timer = (_timer + 1) & int.MaxValue;
        if (timeMs != Timetable.Never)
        {
            _events.Schedule(timeMs * 1000, this, _timer);
        }
    }

    void ISensor.Measure()
    {
        _measuring = true;
        if (_network.World.Measure(Site, _events.NowUs / 1e6) is { } value)
        {
            _reading = value;
            _events.Schedule(_events.NowUs, this, ReadingTag);
        }
    }

    void ISensor.Rest() => _measuring = false;

    int ICounterStore.Load() => _savedCounter;

    void ICounterStore.Save(int counter) => _savedCounter = counter;
}
