namespace NanoMote.Deployments;

/// <summary>What the filter <c>several</c> assumes of its targets, and what simulated ones then do.</summary>
internal sealed record SeveralSpec
{
    /// <summary>The most targets that are tracked at once.</summary>
    [Within(1, 4), Sets("MultiTargetConfig.TargetLimit")]
    public int Most { get; init; } = 3;

    /// <summary>The standard deviation of a target's power about the model's; 0 if all have just that power.</summary>
    [Within(0, 30)]
    public double PowerSigmaDb { get; init; } = 6;

    /// <summary>The standard deviation of a power's change in a second.</summary>
    [Within(0, 10)]
    public double PowerDriftDb { get; init; } = 0.02;

    /// <summary>What a sensor reads in an empty field; by default nothing at all.</summary>
    [Within(-300, 300)]
    public double? FloorDbm { get; init; }
}

/// <summary>One of several simulated targets. It moves by <see cref="TargetSpec.Motion"/>, unless it is given an end.</summary>
internal sealed record SimulatedTargetSpec
{
    [Within(0)]
    public double EntersS { get; init; }

    /// <summary>When it vanishes; by default it stays.</summary>
    public double? LeavesS { get; init; }

    /// <summary>Its power when it enters, over the model's.</summary>
    [Within(-60, 60)]
    public double PowerDb { get; init; }

    /// <summary>Where it enters; by default anywhere.</summary>
    public PointSpec? From { get; init; }

    /// <summary>Where it is last, after a straight walk at one speed.</summary>
    public PointSpec? To { get; init; }
}

internal sealed record PointSpec(double X, double Y);
