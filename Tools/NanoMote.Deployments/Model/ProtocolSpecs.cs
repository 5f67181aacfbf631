namespace NanoMote.Deployments;

/// <summary>How the protocols <c>parallel</c> and <c>leader</c> share readings.</summary>
internal sealed record ExchangeSpec
{
    public static IReadOnlyList<string> Quantizers { get; } = ["histogram", "lloyd-max"];

    /// <summary>The steps between two exchanges.</summary>
    public int VectorSteps { get; init; } = 1;

    public int Bins { get; init; } = 8;

    public string Quantizer { get; init; } = "histogram";

    /// <summary>A bin wider than this many standard deviations of the sensor's noise is divided by further bits.</summary>
    public double WidestBin { get; init; } = 1;

    /// <summary>Whether a sensor reports once a vector, and not in every step.</summary>
    public bool Batch { get; init; }
}

/// <summary>How the protocols <c>mixture</c> and <c>closest</c> pass a belief on.</summary>
internal sealed record MixtureSpec
{
    public static IReadOnlyList<string> Proposals { get; } = ["gm-0", "gm-1", "gm-2"];

    public int Components { get; init; } = 3;

    public string Proposal { get; init; } = "gm-2";

    /// <summary>The size of the Gaussian-sum filter; by default as many as there are particles.</summary>
    public int? Kernels { get; init; }

    /// <summary>A leader refuses to join a chain unless one of its readings puts the target this near.</summary>
    public double? ProximityM { get; init; }

    /// <summary>Whether whole particle sets are passed, in fragments, for comparison.</summary>
    public bool PassParticles { get; init; }
}

/// <summary>How the protocols <c>binary</c>, <c>tiers</c> and <c>counts</c> tell a silent detector from a dead one.</summary>
internal sealed record DetectorsSpec
{
    /// <summary>The time between two reports of a sensor, or of a leader, that has nothing to report.</summary>
    public double SignOfLifeS { get; init; } = 60;
}

/// <summary>What the leaders of <c>fusion</c> and <c>tiers</c> tell the gateway, and whether it answers.</summary>
internal sealed record FusionSpec
{
    public static IReadOnlyList<string> Summaries { get; } = ["gaussian", "mixture", "best"];

    public string Summary { get; init; } = "gaussian";

    public int EverySteps { get; init; } = 1;

    /// <summary>Whether the leaders go on from the gateway's fused belief.</summary>
    public bool Feedback { get; init; } = true;
}
