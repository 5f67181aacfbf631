namespace NanoMote.Fusion;

/// <summary>The tuning constants of fusing summaries. A value that is called empirical has no recorded derivation.</summary>
internal static class FusionTuning
{
    // The gate on a component's NIS: five standard deviations, squared.
    public const int GateQ8 = 25 << 8;

    // Detectors tell nothing new to a cloud that fits them, so its quotient cannot show that the belief does not. Their
    // components are also gated on the squared Mahalanobis distance from the belief. Empirical.
    public const int DetectorGateQ8 = 12 << 8;

    // A gain is the share of the prediction's variance that the readings took away. It is divided by, so it has a floor; below a
    // quarter it is weak. Both are empirical.
    public const int MinGainQ16 = 1 << 8;
    public const int WeakGainQ16 = 1 << 14;

    // In a cost-reference filter's unit: the delta in a best particle's weight, which is the cost of a residual of two standard
    // deviations; and an empirical penalty for each reading short of a fix, since few readings are easy to fit.
    public const int Delta = 256;
    public const int LackCost = 2048;
}
