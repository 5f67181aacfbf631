namespace NanoMote.Deployments;

/// <summary>The limits of <c>localization</c>, which the options of <c>locate</c> share, and its one further check.</summary>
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

    public static Fault? Check(LocalizationSpec? spec)
    {
        HashSet<string> seen = [];
        return new Section("localization").Each("beacons", spec?.Beacons, (at, anchor) =>
            seen.Add(anchor.Id) ? null : at.Fault("id", $"{Wording.Quote(anchor.Id)} is listed twice. Remove one."));
    }
}
