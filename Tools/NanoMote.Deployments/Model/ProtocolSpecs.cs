namespace NanoMote.Deployments;

/// <summary>How the protocols <c>parallel</c> and <c>leader</c> share readings. The limits are what one frame can hold.</summary>
internal sealed record ExchangeSpec
{
    /// <summary>The steps between two exchanges.</summary>
    [Within(1, 16)]
    public int VectorSteps { get; init; } = 1;

    [Within(2, 32), Sets("ExchangeConfig.Bins")]
    public int Bins { get; init; } = 8;

    [OneOf("histogram", "lloyd-max"), Sets("ExchangeConfig.LloydMax")]
    public string Quantizer { get; init; } = "histogram";

    /// <summary>A bin wider than this many standard deviations of the sensor's noise is divided by further bits.</summary>
    [Within(0.1, 1000), Sets("ExchangeConfig.WidestBinQ8")]
    public double WidestBin { get; init; } = 1;

    /// <summary>Whether a sensor reports once a vector, and not in every step.</summary>
    [Sets("ExchangeConfig.IsBatched")]
    public bool Batch { get; init; }
}

/// <summary>How the protocols <c>mixture</c> and <c>closest</c> pass a belief on.</summary>
internal sealed record MixtureSpec
{
    [Within(1, 4), Sets("MixtureConfig.Components")]
    public int Components { get; init; } = 3;

    [OneOf("gm-0", "gm-1", "gm-2"), Sets("MixtureConfig.Proposal")]
    public string Proposal { get; init; } = "gm-2";

    /// <summary>The Gaussian components of the Gaussian-sum filter; by default as many as there are particles.</summary>
    [Within(DeploymentRules.MinParticles, DeploymentRules.MaxParticles)]
    public int? Kernels { get; init; }

    /// <summary>A leader refuses to join a chain unless one of its readings puts the target this near.</summary>
    [Positive]
    public double? ProximityM { get; init; }

    /// <summary>Whether whole particle sets are passed, in fragments, for comparison.</summary>
    [Sets("MixtureConfig.PassesParticles")]
    public bool PassParticles { get; init; }
}

/// <summary>How the protocols <c>binary</c>, <c>tiers</c> and <c>counts</c> tell a silent detector from a dead one.</summary>
internal sealed record DetectorsSpec
{
    /// <summary>The time between two reports of a sensor, or of a leader, that has nothing to report.</summary>
    [Positive]
    public double SignOfLifeS { get; init; } = 60;
}

/// <summary>What the leaders of <c>fusion</c> and <c>tiers</c> tell the gateway, and whether it answers.</summary>
internal sealed record FusionSpec
{
    [OneOf("gaussian", "mixture", "best"), Sets("FusionExtension.Summary")]
    public string Summary { get; init; } = "gaussian";

    [Within(1, 64), Sets("FusionExtension.EverySteps")]
    public int EverySteps { get; init; } = 1;

    /// <summary>Whether the leaders go on from the gateway's fused belief.</summary>
    [Sets("FusionExtension.HasFeedback")]
    public bool Feedback { get; init; } = true;
}
