namespace NanoMote.Estimation;

/// <summary>What a kind of sensor's reading says about its distance from the target. A model keeps no state.</summary>
internal abstract class SensorModel(int trustQ12, bool isSmooth)
{
    /// <summary>The distance of a reading that sets no bound.</summary>
    public const int Far = 4 * Units.Span;

    /// <summary>The evidence that fixes a position: three ranges, or one detection.</summary>
    public const int FixEvidence = 3;

    /// <summary>The gate: a reading this many standard deviations off is an outlier. Gaussian noise is, once in 16,000.</summary>
    public const int GateSigmas = 4;

    /// <summary>1 over the factor by which the filter widens the noise, because errors that last count only once.</summary>
    public readonly int TrustQ12 = trustQ12;

    /// <summary>
    /// Whether the reading is a smooth function of distance; only then can it be <see cref="GateResult.Linear"/>.
    /// </summary>
    public readonly bool IsSmooth = isSmooth;

    /// <summary>
    /// Whether a reading that is not smooth in distance still has degrees, and so may be taken in blurred stages.
    /// </summary>
    public virtual bool IsGraded => false;

    /// <summary>The distance that explains a reading best, from 1 to <see cref="Far"/>.</summary>
    public abstract long DistanceOf(int value, int gain);

    /// <summary>Sets the innovation's residual, whose square fits a long, and its width at a distance. Gives the width.</summary>
    public abstract long Compare(Measurement reading, long distance);

    /// <summary>
    /// Sets the reading's value to the one that a target at a distance gives without noise, and its width. Gives the noise's
    /// standard deviation, never 0, with a minus sign if the value falls with distance.
    /// </summary>
    public abstract long Expect(Measurement reading, long distance);

    /// <summary>How much a reading that fits says that a target is there.</summary>
    public abstract int Evidence(int value);

    /// <summary>
    /// Gates a reading against a cloud whose mean is (dx, dy) from the sensor, at the distance just given to
    /// <see cref="Compare"/>. A <see cref="GateResult.Nonlinear"/> reading is left ready for <see cref="Weigh"/>.
    /// </summary>
    public abstract GateResult Gate(Measurement reading, long dx, long dy, long distance, long spread);

    /// <summary>
    /// Adds the reading's negative log-likelihood to each particle. The reading is blurred to a width of at least
    /// <paramref name="blur"/>, and its trust is cut to the part that is still unused. The ring is working space.
    /// </summary>
    public abstract void Weigh(Measurement reading, ParticleCloud cloud, long blur, Ring ring);
}
