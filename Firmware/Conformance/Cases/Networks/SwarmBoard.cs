using NanoMote.Motes;

namespace NanoMote.Conformance;

/// <summary>Binds the ports of a mote in a swarm to its case. Every authentication tag is zeros.</summary>
internal sealed class SwarmBoard(SwarmCase world, int address) : IRadio, IClock, ISensor, IAuthenticator, ICounterStore
{
    public Mote? Mote;
    public long AlarmMs = Timetable.Never;
    public bool IsListening;

    private readonly SwarmCase _world = world;
    private readonly int _address = address;
    private bool _isAsked;
    private int _counter;
    private int _stepFloor;

    public void Ring()
    {
        AlarmMs = Timetable.Never;
        Mote!.OnTimer();
        if (_isAsked)
        {
            _isAsked = false;
            Mote.OnReading(_world.Read(_address));
        }
    }

    public void Send(byte[] frame, int length) => _world.Broadcast(_address, frame, length);

    public void Listen(bool listening) => IsListening = listening;

    public long NowMs() => _world.NowMs;

    public void WakeAt(long timeMs) => AlarmMs = timeMs;

    public void Measure() => _isAsked = true;

    public void Rest() => _isAsked = false;

    public void Compute(byte[] frame, int length, byte[] tag) => System.Array.Clear(tag, 0, tag.Length);

    public int Load() => _counter;

    public void Save(int counter) => _counter = counter;

    public int LoadStepFloor() => _stepFloor;

    public void SaveStepFloor(int step) => _stepFloor = step;
}
