namespace NanoMote.Deployments;

/// <summary>The checks on <c>localization</c>.</summary>
internal static class LocalizationRules
{
    public const int MaxMotes = 1024;
    public const int MinLinks = 3;
    public const int MaxLinks = 255;
    public const int MaxRounds = 500;
    public const int MinSamples = 8;
    public const int MaxSamples = 4096;
    public const double MinPowerDbm = -200;
    public const double MaxPowerDbm = 60;
    public const double MinExponent = 0.5;
    public const double MaxExponent = 8;
    public const double MinSigma = 0.0001;
    public const double MaxSigma = 1000;
    public const double MaxLengthM = 1e6;

    private static readonly Section _at = new("localization");

    public static Fault? Check(LocalizationSpec? spec) => spec is null
        ? null
        : _at.OneOf("kind", spec.Kind, "kind of link", LocalizationSpec.Kinds)
            ?? _at.Within("ref_power_dbm", spec.RefPowerDbm, MinPowerDbm, MaxPowerDbm)
            ?? _at.Within("exponent", spec.Exponent, MinExponent, MaxExponent)
            ?? _at.Within("sigma", spec.Sigma, MinSigma, MaxSigma)
            ?? _at.Within("rough_sigma_m", spec.RoughSigmaM, 0, MaxLengthM)
            ?? _at.Positive("reach_m", spec.ReachM)
            ?? _at.OneOf("method", spec.Method, "method", LocalizationSpec.Methods)
            ?? _at.OneOf("proposal", spec.Proposal, "proposal", LocalizationSpec.Proposals)
            ?? _at.OneOf("cost", spec.Cost, "cost", LocalizationSpec.Costs)
            ?? _at.OneOf("region", spec.Region, "region", LocalizationSpec.Regions)
            ?? _at.Within("samples", spec.Samples, MinSamples, MaxSamples)
            ?? _at.Within("rounds", spec.Rounds, 1, MaxRounds)
            ?? _at.Within("links", spec.Links, MinLinks, MaxLinks)
            ?? (spec.Beacons ?? []).Select((beacon, i) => Check(spec.Beacons!, i)).FirstOrDefault(fault => fault is not null);

    private static Fault? Check(IReadOnlyList<AnchorSpec> beacons, int index)
    {
        Section at = new(KeyPath.Item("localization.beacons", index));
        (string id, double sigmaM) = beacons[index];
        return at.Id("id", id)
            ?? at.Within("sigma_m", sigmaM, 0, MaxLengthM)
            ?? (beacons.Take(index).Any(other => other.Id == id)
                ? at.Fault("id", $"{Wording.Quote(id)} is listed twice. Remove one.")
                : null);
    }
}
