namespace NanoMote.Motes;

/// <summary>Why a board has booted.</summary>
internal enum WakeCause
{
    /// <summary>The power came on, or the board was reset.</summary>
    Reset,
    Timer,

    /// <summary>The detector's line changed.</summary>
    Pin,
}

/// <summary>A board that can power down, all but a timer and its detector's pin. It loses its RAM, and boots to wake.</summary>
internal interface IDeepSleep
{
    WakeCause Cause { get; }

    /// <summary>Whether the line was active when the board last powered down. It is kept in flash.</summary>
    bool SleptActive { get; }

    bool IsLineActive { get; }

    /// <summary>
    /// Powers down when the last frame has left, until the span has passed or the line is no longer as given.
    /// </summary>
    void PowerDown(long spanMs, bool isLineActive);
}
