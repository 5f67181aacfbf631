namespace NanoMote.Deployments;

/// <summary>How the motes find their own places from the links between them.</summary>
internal sealed record LocalizationSpec
{
    public static readonly IReadOnlyList<string> Kinds = ["rss", "range"];

    // In the order of the motes' enumerations.
    public static readonly IReadOnlyList<string> Methods = ["ls", "bs", "is", "cs", "robust"];
    public static readonly IReadOnlyList<string> Proposals = ["uniform", "beacons", "trilateration", "iterated"];
    public static readonly IReadOnlyList<string> Costs = ["l1", "l2", "fair"];
    public static readonly IReadOnlyList<string> Regions = ["square", "circle", "ellipse"];

    /// <summary>What a link measures.</summary>
    public string Kind { get; init; } = "rss";

    /// <summary>For rss, the strength at 1 m.</summary>
    public double RefPowerDbm { get; init; } = -60;

    public double Exponent { get; init; } = 2;

    /// <summary>The noise of a link's mean value, in dB or metres.</summary>
    public required double Sigma { get; init; }

    /// <summary>The motes whose listed places are known; by default the leaders.</summary>
    public IReadOnlyList<AnchorSpec>? Beacons { get; init; }

    /// <summary>How well the other motes' listed places are known, on each axis; by default not at all.</summary>
    public double? RoughSigmaM { get; init; }

    /// <summary>The longest link that can be measured; by default the radio's range.</summary>
    public double? ReachM { get; init; }

    public string Method { get; init; } = "robust";

    public string Proposal { get; init; } = "iterated";

    public string Cost { get; init; } = "l2";

    public string Region { get; init; } = "ellipse";

    public int Samples { get; init; } = 100;

    public int Rounds { get; init; } = 12;

    /// <summary>The most links that a mote keeps.</summary>
    public int Links { get; init; } = 48;

    /// <summary>Whether links that disagree with the rest are left out.</summary>
    public bool Select { get; init; }

    /// <summary>Whether motes that have placed themselves help the others.</summary>
    public bool Cooperate { get; init; } = true;

    /// <summary>Whether provisioning gives every board the program that finds its place, in place of the tracker.</summary>
    public bool OnBoards { get; init; }

    public bool IsRss() => Kind == "rss";

    /// <summary>A link's value at a length, without noise.</summary>
    public double Expected(double lengthM) => IsRss() ? new RssSpec(RefPowerDbm, Exponent, Sigma).Expected(lengthM, 0) : lengthM;

    /// <summary>The length at which a value is expected.</summary>
    public double LengthM(double value) => IsRss() ? Math.Pow(10, (RefPowerDbm - value) / (10 * Exponent)) : value;
}

/// <summary>A mote whose listed place is known, to within a standard deviation on each axis.</summary>
internal sealed record AnchorSpec(string Id, double SigmaM = 0);
