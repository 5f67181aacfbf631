namespace NanoMote.Library;

/// <summary>
/// Where and how the target moves. A <see cref="PositionTracker"/> reads and checks this once, when it is made.
/// </summary>
public sealed class TrackerSettings
{
    internal readonly int MinXMm;
    internal readonly int MinYMm;
    internal readonly int MaxXMm;
    internal readonly int MaxYMm;

    private const int MinSideMm = 100;

    /// <summary>Gives the rectangle in which the target can be: at least 100 mm each way, and within 50 km of zero.</summary>
    /// <exception cref="System.ArgumentOutOfRangeException">The argument that it names is out of range.</exception>
    public TrackerSettings(int minXMm, int minYMm, int maxXMm, int maxYMm)
    {
        MinXMm = Checked.Within(minXMm, -Checked.MaxMm, Checked.MaxMm, nameof(minXMm));
        MinYMm = Checked.Within(minYMm, -Checked.MaxMm, Checked.MaxMm, nameof(minYMm));
        MaxXMm = Checked.Within(maxXMm, minXMm + MinSideMm, Checked.MaxMm, nameof(maxXMm));
        MaxYMm = Checked.Within(maxYMm, minYMm + MinSideMm, Checked.MaxMm, nameof(maxYMm));
    }

    /// <summary>The time between two calls of <see cref="PositionTracker.Step"/>, from 20 ms to an hour.</summary>
    public int StepMs { get; set; } = 500;

    /// <summary>The target's usual speed, up to a kilometre a second.</summary>
    public int SpeedMmPerS { get; set; } = 1000;

    /// <summary>For about how long the target keeps its velocity.</summary>
    public int MemoryMs { get; set; } = 4000;

    /// <summary>How long the track may go without a reading before it is lost. It always lasts three steps.</summary>
    public int LostAfterMs { get; set; } = 5000;

    /// <summary>From 8 to 4096. Time and memory grow in proportion.</summary>
    public int Particles { get; set; } = 64;
}
