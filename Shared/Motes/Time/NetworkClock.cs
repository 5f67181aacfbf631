using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>The network's time, as an offset and a rate on the board's timer. It stops rather than run backwards.</summary>
internal sealed class NetworkClock(IClock timer)
{
    private const int MaxRatePpb = 1000 * SyncTuning.MaxDriftPpm;

    /// <summary>By how much the last correction moved the clock.</summary>
    public long LastErrorUs;

    private readonly IClock _timer = timer;

    // At the timer's reading _baseMs the network's time was _baseUs, and it gains _ratePpb on the timer.
    private long _baseMs;
    private long _baseUs;
    private long _ratePpb;
    private long _spanMs;
    private long _latestMs;
    private long _alarmMs = long.MinValue;

    /// <summary>Whether the rate has been measured over the full span.</summary>
    public bool KnowsRate => _spanMs >= SyncTuning.MaxRateSpanMs;

    /// <summary>The time since the clock was last set or corrected.</summary>
    public long UncorrectedMs => _timer.NowMs() - _baseMs;

    public long NowMs()
    {
        long nowMs = UsAt(_timer.NowMs()) / 1000;
        return nowMs > _latestMs ? _latestMs = nowMs : _latestMs;
    }

    /// <summary>The best estimate, which a correction can lower.</summary>
    public long NowUs() => UsAt(_timer.NowMs());

    /// <summary>Makes the next <see cref="WakeAt"/> set the alarm, because it has rung or the clock has moved.</summary>
    public void ForgetAlarm() => _alarmMs = long.MinValue;

    /// <summary>Sets the board's alarm for a time of the network's, unless it is set to that already.</summary>
    public void WakeAt(long timeMs)
    {
        if (timeMs == _alarmMs)
        {
            return;
        }

        _alarmMs = timeMs;
        if (timeMs == Timetable.Never)
        {
            _timer.WakeAt(timeMs);
            return;
        }

        long aheadUs = (timeMs * 1000) - _baseUs;
        long readingMs = _baseMs + ((aheadUs - (aheadUs / 1000 * _ratePpb / (1_000_000 + (_ratePpb / 1000)))) / 1000);
        while (UsAt(readingMs) < timeMs * 1000)
        {
            readingMs++;
        }

        _timer.WakeAt(readingMs);
    }

    public void Set(long nowUs)
    {
        _baseMs = _timer.NowMs();
        _baseUs = nowUs;
        _latestMs = nowUs / 1000;
        ForgetAlarm();
    }

    /// <summary>The largest error that a drift since the last correction and a frame's jitter can explain.</summary>
    public long ToleranceUs(int driftPpm) => SyncTuning.JitterUs + ((_timer.NowMs() - _baseMs) * driftPpm / 1000);

    /// <summary>Moves the clock by an error, and its rate by as much of that as drift can explain.</summary>
    public void Correct(long errorUs)
    {
        long readingMs = _timer.NowMs();
        long maxUs = ToleranceUs(SyncTuning.DriftPpm);
        errorUs = errorUs >= -SyncTuning.ResolutionUs && errorUs <= SyncTuning.ResolutionUs ? 0 : errorUs;
        LastErrorUs = errorUs;
        _baseUs = UsAt(readingMs) + errorUs;
        _spanMs = Fixed.Min(_spanMs, SyncTuning.MaxRateSpanMs) + readingMs - _baseMs;
        _baseMs = readingMs;
        long changePpb = Fixed.Clamp(errorUs, -maxUs, maxUs) * 1_000_000 / Fixed.Max(_spanMs, SyncTuning.MinRateSpanMs);
        _ratePpb = Fixed.Clamp(_ratePpb + changePpb, -MaxRatePpb, MaxRatePpb);
        ForgetAlarm();
    }

    private long UsAt(long readingMs)
    {
        long sinceMs = readingMs - _baseMs;
        return _baseUs + (sinceMs * 1000) + (sinceMs * _ratePpb / 1_000_000);
    }
}
