using static NanoMote.Deployments.LocalizationRules;

namespace NanoMote.Deployments;

/// <summary>How the motes find their own places from the links between them.</summary>
internal sealed record LocalizationSpec
{
    public static readonly IReadOnlyList<string> Kinds = NamesOf("kind");
    public static readonly IReadOnlyList<string> Methods = NamesOf("method");
    public static readonly IReadOnlyList<string> Proposals = NamesOf("proposal");
    public static readonly IReadOnlyList<string> Costs = NamesOf("cost");
    public static readonly IReadOnlyList<string> Regions = NamesOf("region");

    /// <summary>What a link measures.</summary>
    [OneOf("rss", "range", Noun = "kind of link")]
    public string Kind { get; init; } = "rss";

    /// <summary>For rss, the strength at 1 m.</summary>
    [Within(MinPowerDbm, MaxPowerDbm)]
    public double RefPowerDbm { get; init; } = -60;

    [Within(MinExponent, MaxExponent)]
    public double Exponent { get; init; } = 2;

    /// <summary>The noise of a link's mean value, in dB or metres.</summary>
    [Within(MinSigma, MaxSigma)]
    public required double Sigma { get; init; }

    /// <summary>The motes whose listed places are known; by default the leaders.</summary>
    public IReadOnlyList<AnchorSpec>? Beacons { get; init; }

    /// <summary>How well the other motes' listed places are known, on each axis; by default not at all.</summary>
    [Within(0, MaxLengthM)]
    public double? RoughSigmaM { get; init; }

    /// <summary>The longest link that can be measured; by default the radio's range.</summary>
    [Positive]
    public double? ReachM { get; init; }

    [OneOf("ls", "bs", "is", "cs", "robust"), Sets("LocatorConfig.Method")]
    public string Method { get; init; } = "robust";

    [OneOf("uniform", "beacons", "trilateration", "iterated"), Sets("LocatorConfig.Proposal")]
    public string Proposal { get; init; } = "iterated";

    [OneOf("l1", "l2", "fair"), Sets("LocatorConfig.Cost")]
    public string Cost { get; init; } = "l2";

    [OneOf("square", "circle", "ellipse"), Sets("LocatorConfig.Region")]
    public string Region { get; init; } = "ellipse";

    [Within(MinSamples, MaxSamples), Sets("LocatorConfig.Samples")]
    public int Samples { get; init; } = 100;

    [Within(1, MaxRounds)]
    public int Rounds { get; init; } = 12;

    /// <summary>The most links that a mote keeps.</summary>
    [Within(MinLinks, MaxLinks)]
    public int Links { get; init; } = 48;

    /// <summary>Whether links that disagree with the rest are left out.</summary>
    [Sets("LocatorConfig.Selects")]
    public bool Select { get; init; }

    /// <summary>Whether motes that have located themselves help the others.</summary>
    [Sets("LocatorConfig.Cooperates")]
    public bool Cooperate { get; init; } = true;

    /// <summary>Whether provisioning gives every board the program that finds its position, in place of the tracker.</summary>
    public bool OnBoards { get; init; }

    public bool IsRss() => Kind == "rss";

    /// <summary>A link's value at a length, without noise.</summary>
    public double Expected(double lengthM) => IsRss() ? new RssSpec(RefPowerDbm, Exponent, Sigma).Expected(lengthM, 0) : lengthM;

    /// <summary>The length at which a value is expected.</summary>
    public double LengthM(double value) => IsRss() ? Math.Pow(10, (RefPowerDbm - value) / (10 * Exponent)) : value;

    private static string[] NamesOf(string key) =>
        ((OneOfAttribute)DeclaredKey.Of(typeof(LocalizationSpec)).Single(each => each.Name == key).Allowed!).Names;
}

/// <summary>A mote whose listed position is known, to within a standard deviation on each axis.</summary>
internal sealed record AnchorSpec([Id] string Id, [Within(0, MaxLengthM)] double SigmaM = 0);
