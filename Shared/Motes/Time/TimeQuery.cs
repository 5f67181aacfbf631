using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>The state of a <see cref="TimeQuery"/>. docs/mote-states.md has the diagram.</summary>
internal enum QueryState
{
    Idle,
    BackingOff,
    AwaitingAnswer,
}

/// <summary>
/// Requests the time, with exponential back-off, until an answer comes. A request's frame counter is its nonce: it is never
/// used twice, so an answer that echoes it was made after it.
/// </summary>
internal sealed class TimeQuery
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    public QueryState State;
    public int Attempts;

    private readonly TimeConfig _config;
    private readonly Timetable _time;
    private readonly Link _link;
    private int _nonce;
    private long _sentMs;

    public TimeQuery(MoteConfig mote, Link link)
    {
        _config = mote.Time;
        _time = mote.Timetable;
        _link = link;
    }

    /// <summary>Starts to request the time, unless it is doing so already.</summary>
    public void Begin(long nowMs)
    {
        if (State == QueryState.Idle)
        {
            State = QueryState.BackingOff;
            Attempts = 0;
            NextMs = nowMs + JitterMs();
        }
    }

    public void End()
    {
        State = QueryState.Idle;
        NextMs = Timetable.Never;
    }

    public bool IsAnsweredBy(int nonce, long nowMs) => State == QueryState.AwaitingAnswer && nonce == _nonce && nowMs <= NextMs;

    /// <summary>The most by which an answer that comes now can have been held up.</summary>
    public long DelayUs(long nowMs) => Fixed.Max(((nowMs - _sentMs) * 1000) - (2 * _config.LatencyUs), 0);

    /// <param name="nowMs">The mote's own idea of the time.</param>
    /// <param name="hasTime">Whether that came from the network.</param>
    public void Tick(long nowMs, bool hasTime)
    {
        if (State == QueryState.AwaitingAnswer)
        {
            State = QueryState.BackingOff;
            int doublings = hasTime ? SyncTuning.SynchronisedDoublings
                : _config.Answers ? SyncTuning.LeaderDoublings : SyncTuning.SensorDoublings;
            NextMs = nowMs + Doubled(SyncTuning.FirstBackOffMs, doublings) + JitterMs();
            Attempts++;
            return;
        }

        // A leader that has the time takes answers only from nearer the gateway, so that no loop of leaders keeps an error.
        bool anyone = !hasTime || !_config.Answers || _config.Depth == 0;

        // Every third request is a broadcast, in case the source is dead.
        bool toSource = _config.Depth != 0 && Attempts % 3 != 2;
        _nonce = _link.NextCounter;
        _sentMs = nowMs;
        _link.Compose().Write(anyone ? TimeConfig.Deepest : _config.Depth, 8);
        _link.Send(
            FrameKind.TimeRequest, toSource ? _config.Source : FrameHeader.Everyone, hasTime ? _time.StepEndedBy(nowMs) : 0);
        State = QueryState.AwaitingAnswer;
        int timeoutMs = hasTime && Attempts < SyncTuning.StrictAttempts
            ? SyncTuning.FirstTimeoutMs
            : Doubled(SyncTuning.FirstTimeoutMs, SyncTuning.MaxTimeoutDoublings);
        NextMs = nowMs + (2 * _config.LatencyUs / 1000) + timeoutMs;
    }

    private int Doubled(int firstMs, int maxDoublings) => firstMs << (int)Fixed.Min(Attempts / 2, maxDoublings);

    /// <summary>Keeps motes that booted together, or missed the same sync frame, from asking at once.</summary>
    private int JitterMs() => (_link.Address * 37) & 127;
}
