namespace NanoMote.Simulation;

/// <summary>A board's monotonic timer: it counts milliseconds from its boot, a little fast or slow.</summary>
internal readonly record struct BoardTimer(long BootUs, double DriftPpm)
{
    public long ReadMs(long nowUs)
    {
        long upUs = nowUs - BootUs;
        return (upUs + (long)(upUs * DriftPpm * 1e-6)) / 1000;
    }

    /// <summary>A true time at which the timer has just reached a reading.</summary>
    public long WhenUs(long readingMs)
    {
        long timeUs = BootUs + (readingMs * 1000) - (long)(readingMs * 1000 * DriftPpm / (1e6 + DriftPpm));
        while (ReadMs(timeUs) < readingMs)
        {
            timeUs++;
        }

        return timeUs;
    }
}
