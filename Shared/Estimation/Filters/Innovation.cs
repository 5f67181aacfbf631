namespace NanoMote.Estimation;

/// <summary>What the gate made of a measurement, and so how the filter takes it in.</summary>
internal enum GateResult
{
    /// <summary>The cloud is small as seen from the sensor, so a straight line describes the reading across it.</summary>
    Linear,

    /// <summary>The reading bends across the cloud, so its likelihood is found for each particle.</summary>
    Nonlinear,

    /// <summary>The reading agrees with every particle alike.</summary>
    Neutral,

    /// <summary>The reading is outside the gate: no particle could have caused it. It is left out.</summary>
    Outlier,
}

/// <summary>
/// A filter's scratch values for one measurement: how it differs from the prediction. Each update rewrites them.
/// </summary>
internal sealed class Innovation
{
    public GateResult GateResult;

    /// <summary>The factor on the residual: the model's trust, less what the filter has already used.</summary>
    public int TrustQ12;

    /// <summary>The distance at which <see cref="ResidualQ8"/> and <see cref="Width"/> hold.</summary>
    public long Distance;

    /// <summary>In standard deviations of the noise; positive when the reading says that the target is nearer.</summary>
    public long ResidualQ8;

    /// <summary>The change of distance that moves the reading by one standard deviation; at least 1.</summary>
    public long Width;
}
