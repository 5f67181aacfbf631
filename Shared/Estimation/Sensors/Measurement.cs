namespace NanoMote.Estimation;

/// <summary>One sensor's reading in one step, with where and when it was taken.</summary>
internal sealed class Measurement(SensorModel model)
{
    /// <summary>Where a filter or a sensor model leaves what it computes from this measurement.</summary>
    public readonly Innovation Innovation = new();

    public SensorModel Model = model;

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
}
