using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>The figures of many runs. The names are those of <c>simulate --json</c>.</summary>
internal sealed record SimulationSummary(
    string Field, string Protocol, int Particles, int Seed, int Runs, int Steps,
    double MseM2, double RmseM, double MedianM, double P95M, int LostTracks, double TrackingShare, double EllipseCoverage,
    double LeaderBitsPerStep, double AirBytesPerStep, double FramesPerStep, double? LocalMseM2)
{
    /// <summary>The totals of all motes and runs.</summary>
    public Drops Drops { get; init; } = Drops.None;

    /// <summary>The constants that the filter estimates, if any.</summary>
    public IReadOnlyList<ConstantScore>? Constants { get; init; }

    /// <summary>
    /// The posterior Cramér-Rao bound on <see cref="RmseM"/>, where there is one. <see cref="Study"/> fills it in.
    /// </summary>
    public double? BoundRmseM { get; init; }

    /// <summary>Where there can be several targets. The errors above are then those of the tracks paired with one.</summary>
    public SetSummary? Targets { get; init; }

    /// <summary>This and the rest are those of <see cref="CostReport"/>. <see cref="Study"/> fills them in.</summary>
    public double? LeaderIlPerStep { get; init; }

    public long? LeaderIlBurstStep { get; init; }

    public double? SensorIlPerStep { get; init; }

    public double? LeaderBatteryDays { get; init; }

    public double? SensorBatteryDays { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }
}
