namespace NanoMote.Deployments;

/// <summary>
/// Makes a Gaussian noise a mixture: a share of its draws have their standard deviation multiplied by a factor.
/// </summary>
internal sealed record NoiseMixture([Chance] double Share, [Within(0, 1000)] double Factor)
{
    public double DrawFactor(Random random) => random.NextDouble() < Share ? Factor : 1;
}

internal sealed record SimulationSpec
{
    [Within(1, DeploymentRules.MaxSteps)]
    public int Steps { get; init; } = 200;

    /// <summary>The chance that a simulated reading is replaced by an absurd one.</summary>
    [Chance]
    public double Outliers { get; init; }

    /// <summary>When the target appears, wherever its path then is.</summary>
    public double TargetEntersS { get; init; }

    /// <summary>When it vanishes; by default it stays.</summary>
    public double? TargetLeavesS { get; init; }

    /// <summary>A run counts as a lost track when its mean squared error is at least this.</summary>
    [Positive]
    public double LostMseM2 { get; init; } = 15;

    /// <summary>What the sensors really read, where that is not the model of the same name that the motes are told.</summary>
    public IReadOnlyDictionary<string, SensorModelSpec>? Models { get; init; }

    /// <summary>How the target really moves, if not as the motes are told.</summary>
    public MotionSpec? Motion { get; init; }

    public NoiseMixture? ReadingMixture { get; init; }

    public NoiseMixture? MotionMixture { get; init; }

    /// <summary>Several targets whose powers add up, in place of the one. An empty list is an empty field.</summary>
    public IReadOnlyList<SimulatedTargetSpec>? Targets { get; init; }

    /// <summary>What a missed or a false target costs in the OSPA distance, and the most that a misplaced one does.</summary>
    [Positive]
    public double OspaCutoffM { get; init; } = 20;

    /// <summary>Whether the next reading is absurd. Without outliers nothing is drawn.</summary>
    public bool DrawOutlier(Random random) => Outliers > 0 && random.NextDouble() < Outliers;

    public bool HasTargetAt(double timeS) => timeS >= TargetEntersS && timeS < (TargetLeavesS ?? double.PositiveInfinity);
}
