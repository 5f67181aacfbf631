namespace NanoMote.SelfLocalization;

/// <summary>
/// The tuning constants of self-localization. A cost is a chi-square: twice a negative log-likelihood. A value that is called
/// empirical has no recorded derivation.
/// </summary>
internal static class LocatorTuning
{
    // The robust cost is quadratic up to 2.5 standard deviations for a link and 4 for the area's side, and logarithmic beyond.
    // With fewer than MinRobustLinks an outlier cannot be told from the rest. All are empirical.
    public const int LinkKneeQ8 = 640;
    public const int WallKneeQ8 = 1024;
    public const int MinRobustLinks = 5;

    // The gate of anchor selection, on a link's NIS: three standard deviations, squared.
    public const int GateQ8 = 9 << 8;

    // A mirror image is ruled out at a likelihood ratio of 1000 (2 ln 1000 = 14). It is a mode of its own if the likelihood
    // midway is a seventh of the lesser's (2 ln 7 = 4).
    public const int RuledOutQ8 = 14 << 8;
    public const int DipQ8 = 4 << 8;

    // A good fit costs about 1 a link. This much suggests a wrong local minimum, so the fit starts afresh. Empirical.
    public const int StuckQ8 = 3 << 8;

    // When the noise is estimated from the residuals, the stated noise counts for so many degrees of freedom. Empirical.
    public const int PriorDegrees = 4;
}
