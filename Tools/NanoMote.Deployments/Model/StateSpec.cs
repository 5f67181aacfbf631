namespace NanoMote.Deployments;

/// <summary>A sensor whose reading depends on more than the distance. Heights do not count, and the gain is added.</summary>
internal abstract record StateSpec : SensorModelSpec
{
    /// <summary>The reading, less the gain, of a target at an offset from the sensor and with a velocity.</summary>
    public abstract double Expected(double dx, double dy, double vx, double vy);

    /// <summary>The noise's standard deviation, in the reading's unit.</summary>
    public abstract double Sigma();
}

/// <summary>The direction of the target in radians, anticlockwise from the x axis.</summary>
internal sealed record BearingSpec([Within(0.002, 1.5)] double SigmaRad) : StateSpec
{
    public override double Expected(double dx, double dy, double vx, double vy) => Math.Atan2(dy, dx);

    public override double Sigma() => SigmaRad;
}

/// <summary>The target's speed in metres a second.</summary>
internal sealed record SpeedSpec([Positive] double SigmaMps) : StateSpec
{
    public override double Expected(double dx, double dy, double vx, double vy) => double.Hypot(vx, vy);

    public override double Sigma() => SigmaMps;
}

/// <summary>How far the target is from the sensor along an axis, in metres. Two at right angles give a position.</summary>
internal sealed record PositionSpec([Positive] double SigmaM) : StateSpec
{
    /// <summary>The axis's direction, anticlockwise from the x axis.</summary>
    [Within(-Section.TurnRad, Section.TurnRad)]
    public double AxisRad { get; init; }

    public override double Expected(double dx, double dy, double vx, double vy) =>
        (dx * Math.Cos(AxisRad)) + (dy * Math.Sin(AxisRad));

    public override double Sigma() => SigmaM;
}
