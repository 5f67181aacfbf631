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

    /// <summary>Sends any queued frames, then powers down until the span ends or the line leaves this level.</summary>
    void PowerDown(long spanMs, bool isLineActive);
}
