using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Conformance;

/// <summary>Binds a mote's ports to a network case. Its timer drifts, and its frame counter soon wraps to negative.</summary>
internal sealed class Board : IRadio, IClock, ISensor, IAuthenticator, ICounterStore, IUplink
{
    public readonly Computer Computer;
    public Mote Mote;
    public bool IsListening;

    /// <summary>When, in the world's time, <see cref="Tick"/> is next due.</summary>
    public long DueMs = Timetable.Never;

    private const int FreeReadingMs = 310;

    private readonly NetworkCase _world;
    private readonly int _address;
    private readonly int _driftPpm;
    private readonly bool _isFreeRunning;

    // The mote of the second boot is made in advance, so that a run allocates nothing.
    private readonly Mote _spare;

    private long _bootMs;
    private long _alarmMs = Timetable.Never;
    private long _readingMs = Timetable.Never;
    private int _counter = int.MaxValue - 10;
    private int _stepFloor;

    public Board(NetworkCase world, Blueprint blueprint, Recipe recipe, int address, bool reboots)
    {
        _world = world;
        _address = address;
        _driftPpm = (address * 37 % 101) - 50;
        _isFreeRunning = recipe.IsFreeRunning;
        _stepFloor = recipe.StartsCold ? 1 << 30 : 0;
        Computer = world.Computer;
        Mote = blueprint.CreateMote(address, this);
        _spare = reboots ? blueprint.CreateMote(address, this) : Mote;
    }

    public void Tick(long nowMs)
    {
        if (nowMs >= _readingMs)
        {
            _readingMs = _isFreeRunning ? nowMs + FreeReadingMs : Timetable.Never;
            if (!_world.IsSilent)
            {
                Mote.OnReading(_world.Read(_address));
            }
        }
        else
        {
            _alarmMs = Timetable.Never;
            Mote.OnTimer();
        }

        Plan();
    }

    public void CutPower()
    {
        IsListening = false;
        DueMs = _alarmMs = _readingMs = Timetable.Never;
    }

    public void Reboot()
    {
        _bootMs = _world.NowMs;
        Mote = _spare;
        Mote.Start();
    }

    public void Send(byte[] frame, int length) => _world.Air.Send(_address, frame, length, _world.NowMs);

    public void Listen(bool listening) => IsListening = listening;

    public long NowMs() => TimerAt(_world.NowMs);

    public void WakeAt(long timeMs)
    {
        _alarmMs = timeMs;
        if (timeMs != Timetable.Never)
        {
            _alarmMs = _bootMs + timeMs - (timeMs * _driftPpm / 1_000_000);
            while (TimerAt(_alarmMs) < timeMs)
            {
                _alarmMs++;
            }
        }

        Plan();
    }

    public void Measure()
    {
        _readingMs = _world.NowMs;
        Plan();
    }

    public void Rest()
    {
        _readingMs = Timetable.Never;
        Plan();
    }

    /// <summary>A checksum in place of the HMAC. It tells a damaged frame, and is no defence against a forged one.</summary>
    public void Compute(byte[] frame, int length, byte[] tag)
    {
        int sum = length;
        while (length != 0)
        {
            sum = (sum * 0x01000193) + frame[--length];
        }

        for (int i = 0; i < tag.Length; i++)
        {
            tag[i] = (byte)(sum >> (3 * i));
        }
    }

    public int Load() => _counter;

    public void Save(int counter) => _counter = counter;

    public int LoadStepFloor() => _stepFloor;

    public void SaveStepFloor(int step) => _stepFloor = step;

    public void Publish(int step, TrackState state, Estimate estimate) =>
        _world.Score(step, state, estimate, (Mote.NetworkUs / 1000) - ((long)step * Terrain.StepMs));

    public void PublishLocal(int step, Estimate estimate)
    {
        _world.Add(step);
        _world.Add(estimate);
    }

    private long TimerAt(long worldMs) => worldMs - _bootMs + ((worldMs - _bootMs) * _driftPpm / 1_000_000);

    private void Plan() => DueMs = _alarmMs < _readingMs ? _alarmMs : _readingMs;
}
