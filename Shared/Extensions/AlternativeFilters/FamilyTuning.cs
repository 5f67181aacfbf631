namespace NanoMote.AlternativeFilters;

/// <summary>The alternative filters' tuning constants. A value that is called empirical has no recorded derivation.</summary>
internal static class FamilyTuning
{
    // With so few particles the reported covariance is twice the cloud's. It was fitted on the presets (docs/uncertainty.md).
    public const int DoublingParticles = 60;

    // Liu and West's shrinkage a, the part of its distance from the mean that a constant's value keeps. 0.8 is empirical.
    public const int ShrinkageQ12 = 3277;

    // Huber's threshold: past three standard deviations a reading's influence stops growing.
    public const int KneeQ8 = 3 << 8;

    // Tempering halves the negative log weights while the effective sample size is below this and a quarter. Empirical.
    public const int MinEffective = 12;
    public const int MaxHalvings = 12;

    // A cost-reference filter's delta is the excess cost that one particle in this many is below, since a mean would follow the
    // worst particles. Its gate allows this many times the model's noise. Both are empirical.
    public const int DeltaRank = 4;
    public const int NoiseMargin = 4;

    // The process noise is learnt over so many steps, and not over all, so that learning never stops. Empirical.
    public const int RiskMemorySteps = 8;
    public const int NoiseMemorySteps = 16;
}
