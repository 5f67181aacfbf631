namespace NanoMote.Estimation;

/// <summary>What a reading means to the cloud that it was last held against.</summary>
internal enum GateResult
{
    /// <summary>The cloud is small as seen from the sensor, so a straight line describes the reading across it.</summary>
    Linear,

    /// <summary>The reading bends across the cloud, and must be held against each particle.</summary>
    Nonlinear,

    /// <summary>The reading agrees with every particle alike.</summary>
    Neutral,

    /// <summary>No particle could have caused the reading. It is left out.</summary>
    Outlier,
}

/// <summary>One sensor's reading in one step, and the filter's working notes on it.</summary>
internal sealed class Measurement
{
    public SensorModel Model;

    /// <summary>The caller's number for the sensor.</summary>
    public int Sensor;

    public int X;
    public int Y;

    /// <summary>How far the sensor is above or below the target; not negative.</summary>
    public int Height;

    /// <summary>The sensor's own gain, in its model's unit.</summary>
    public int Gain;

    public int Value;

    /// <summary>How long before the end of the step the reading was taken.</summary>
    public int AgeQ8;

    /// <summary>A standard deviation in distance to allow beyond the sensor's noise.</summary>
    public int Slack;

    /// <summary>The factor on the residual: the model's trust, less what the filter has already used.</summary>
    public int TrustQ12;

    public GateResult GateResult;

    /// <summary>The distance at which <see cref="ResidualQ8"/> and <see cref="Width"/> hold.</summary>
    public long Distance;

    /// <summary>The misfit in standard deviations; positive when the reading says that the target is nearer.</summary>
    public long ResidualQ8;

    /// <summary>The change of distance that moves the reading by one standard deviation; at least 1.</summary>
    public long Width;

    public Measurement(SensorModel model)
    {
        Model = model;
    }
}
