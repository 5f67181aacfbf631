namespace NanoMote.Motes;

/// <summary>
/// The constants of time synchronisation. A value with no derivation here was chosen by judgement, and checked only in the
/// simulator, by TimekeepingTests.
/// </summary>
internal static class SyncTuning
{
    // Two timers that are each within 50 ppm differ by at most this. Guard times grow at this rate.
    public const int DriftPpm = 100;

    // An answer to a time request may put the clock back by as much as this drift explains, which is beyond any crystal's.
    public const int MaxDriftPpm = 2000;

    // The timer counts whole milliseconds, so an error under half of one cannot be told from none.
    public const int ResolutionUs = 500;

    // The allowance for variation in a frame's latency.
    public const int JitterUs = 3000;

    // The clock's rate is its mean over at most the longer span. Over the shorter one, the jitter alone is 50 ppm.
    public const long MinRateSpanMs = 60_000;
    public const long MaxRateSpanMs = 900_000;

    // A mote requests the time after missing so many sync frames in a row, or one fewer while it does not know its rate. A
    // leader that repeats sync frames does so after one, since its followers would learn its error as their rate.
    public const int MaxMissedSyncs = 3;

    // A request's timeout starts short, since a prompt answer is a precise one. It doubles at every other attempt, to 256 ms,
    // except in the first few attempts of a mote that has the time and so can hold out for precision.
    public const int FirstTimeoutMs = 8;
    public const int MaxTimeoutDoublings = 5;
    public const int StrictAttempts = 6;

    // The back-off doubles likewise: to 4 s on a leader without the time, 32 s on such a sensor, and 256 s on a mote with it.
    public const int FirstBackOffMs = 125;
    public const int LeaderDoublings = 5;
    public const int SensorDoublings = 8;
    public const int SynchronisedDoublings = 11;

    // A gateway that has booted makes so many requests before it starts a new epoch.
    public const int GatewayAttempts = 8;

    // A sensor requests the time after so many reports that no schedule follows, and then after twice as many, up to the
    // maximum. A sensor that is always on never gets a schedule, so its limit stops doubling once it spans the given time.
    public const int FirstReportLimit = 4;
    public const int MaxReportLimit = 1024;
    public const int AlwaysOnLimitMs = 16_000;
}
