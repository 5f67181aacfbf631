using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>
/// Asks for the time until an answer comes, less and less often. A request's frame counter is its nonce: it is never used
/// twice, so an answer that echoes it was made after it.
/// </summary>
internal sealed class TimeQuery
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    /// <summary>Whether an answer would be in time now.</summary>
    public bool IsOpen;

    public int Tries;

    // A prompt answer is a precise one, so the wait starts short. It doubles every other try, as does the pause after it.
    private const int FirstWaitMs = 8;
    private const int MaxWaitDoublings = 5;
    private const int FirstPauseMs = 125;

    // A mote that has the time can afford to hold out for a prompt answer so often.
    private const int StrictTries = 6;

    // The longest pauses: 4 s for a leader without the time, 32 s for such a sensor, and 256 s for a mote that has it.
    private const int LeaderDoublings = 5;
    private const int SensorDoublings = 8;
    private const int RunningDoublings = 11;

    private readonly TimeConfig _config;
    private readonly Timetable _time;
    private readonly Link _link;
    private readonly int _address;
    private int _nonce;
    private long _sentMs;

    public TimeQuery(MoteConfig mote, Link link)
    {
        _config = mote.Time;
        _time = mote.Timetable;
        _address = mote.Address;
        _link = link;
    }

    /// <summary>Starts to ask, unless it is asking already.</summary>
    public void Begin(long nowMs)
    {
        if (NextMs == Timetable.Never)
        {
            Tries = 0;
            NextMs = nowMs + Scatter();
        }
    }

    public void End()
    {
        IsOpen = false;
        NextMs = Timetable.Never;
    }

    public bool IsAnsweredBy(int nonce, long nowMs) => IsOpen && nonce == _nonce && nowMs <= NextMs;

    /// <summary>The most by which an answer that comes now can have been held up.</summary>
    public long DelayUs(long nowMs) => Fixed.Max(((nowMs - _sentMs) * 1000) - (2 * _config.LatencyUs), 0);

    /// <param name="nowMs">The mote's own idea of the time.</param>
    /// <param name="hasTime">Whether that came from the network.</param>
    public void Tick(long nowMs, bool hasTime)
    {
        if (IsOpen)
        {
            IsOpen = false;
            int doublings = hasTime ? RunningDoublings : _config.Answers ? LeaderDoublings : SensorDoublings;
            NextMs = nowMs + Doubled(FirstPauseMs, doublings) + Scatter();
            Tries++;
            return;
        }

        // A leader that has the time heeds only those nearer the gateway, so that no ring of leaders can agree to be wrong.
        bool anyone = !hasTime || !_config.Answers || _config.Depth == 0;
        bool toSource = _config.Depth != 0 && Tries % 3 != 2;
        _nonce = _link.NextCounter;
        _sentMs = nowMs;
        _link.Compose().Write(anyone ? TimeConfig.Deepest : _config.Depth, 8);
        _link.Send(
            FrameKind.TimeRequest, toSource ? _config.Source : FrameHeader.Everyone, hasTime ? _time.StepEndedBy(nowMs) : 0);
        IsOpen = true;
        int waitMs = hasTime && Tries < StrictTries ? FirstWaitMs : Doubled(FirstWaitMs, MaxWaitDoublings);
        NextMs = nowMs + (_config.LatencyUs / 500) + waitMs;
    }

    private int Doubled(int firstMs, int maxDoublings) => firstMs << (Tries / 2 < maxDoublings ? Tries / 2 : maxDoublings);

    /// <summary>Keeps motes that booted together, or missed the same beacon, from asking at once.</summary>
    private int Scatter() => (_address * 37) & 127;
}
