namespace NanoMote.Motes;

/// <summary>When to listen for the next sync frame. The guard time grows with each one that is missed.</summary>
internal sealed class SyncWindow
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    public bool IsOpen;

    /// <summary>The sync frames missed since the clock was last corrected.</summary>
    public int Missed;

    /// <summary>The guard time for the drift over those, by which a sensor widens its window for schedules.</summary>
    public int GuardMs;

    private readonly TimeConfig _config;
    private readonly Timetable _time;
    private readonly long _periodMs;
    private readonly long _driftMs;
    private long _dueMs;
    private long _halfMs;

    public SyncWindow(TimeConfig config, Timetable timetable)
    {
        _config = config;
        _time = timetable;
        _periodMs = timetable.EndOf(config.SyncSteps);
        _driftMs = (_periodMs * SyncTuning.DriftPpm / 1_000_000) + 1;
    }

    /// <summary>The first time after <paramref name="afterMs"/> at which a leader of a depth sends a sync frame.</summary>
    public long SyncAfter(long afterMs, int depth, int offsetMs)
    {
        long firstMs = _time.EndOf(depth) + offsetMs;
        return firstMs + (((afterMs > firstMs ? (afterMs - firstMs) / _periodMs : 0) + 1) * _periodMs);
    }

    /// <summary>Takes the clock to be right as of a time, and waits for the first sync frame after it.</summary>
    public void Restart(long afterMs)
    {
        Missed = 0;
        Await(afterMs);
    }

    public void Tick(long nowMs)
    {
        if (IsOpen)
        {
            Missed++;
            Await(nowMs);
        }
        else
        {
            IsOpen = true;
            NextMs = _dueMs + _halfMs;
        }
    }

    private void Await(long afterMs)
    {
        long guardMs = Missed * _driftMs;
        long halfMs = _time.ListenMs + guardMs + _driftMs;
        GuardMs = (int)(guardMs < _time.StepMs / 4 ? guardMs : _time.StepMs / 4);
        IsOpen = false;
        _halfMs = halfMs < _periodMs / 4 ? halfMs : _periodMs / 4;
        _dueMs = SyncAfter(afterMs, _config.Depth - 1, _config.HearMs);
        NextMs = _dueMs - _halfMs;
    }
}
