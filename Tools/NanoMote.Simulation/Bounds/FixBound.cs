using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// The Fisher information that one reading from each of some sensors holds about x, y and the target's power in dB. Its
/// inverse is the Cramér-Rao bound: no unbiased fix has a smaller covariance (Lim, appendix B).
/// </summary>
internal readonly record struct FixBound(double Xx, double Xy, double Yy, double Xp, double Yp, double Pp)
{
    // The relative step of the numerical derivatives, and the least determinant that is not rounding.
    private const double Step = 1e-5;
    private const double Singular = 1e-12;

    public static FixBound operator +(FixBound a, FixBound b) =>
        new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy, a.Xp + b.Xp, a.Yp + b.Yp, a.Pp + b.Pp);

    /// <summary>Whether a model's reading is a smooth function of the target's position, as the bound needs.</summary>
    public static bool Covers(SensorModelSpec model) => model is AnalogSpec or BearingSpec or PositionSpec;

    public static FixBound Of(IEnumerable<Node> sensors, double x, double y) =>
        sensors.Aggregate(default(FixBound), (sum, node) => sum + Of(node.Sensor!, x - node.X, y - node.Y));

    /// <summary>One sensor's part, for a target at an offset from it. One out of range has none.</summary>
    public static FixBound Of(NodeSensor sensor, double dx, double dy)
    {
        if (sensor.Model is StateSpec state)
        {
            (double x, double y) = state switch
            {
                BearingSpec when (dx, dy) != (0, 0) => (-dy / ((dx * dx) + (dy * dy)), dx / ((dx * dx) + (dy * dy))),
                PositionSpec position => (Math.Cos(position.AxisRad), Math.Sin(position.AxisRad)),
                _ => (0, 0),
            };
            (x, y) = (x / state.Sigma(), y / state.Sigma());
            return new(x * x, x * y, y * y, 0, 0, 0);
        }

        double distanceM = Math.Sqrt((dx * dx) + (dy * dy) + (sensor.HeightM * sensor.HeightM));
        if (sensor.Model is not AnalogSpec model || distanceM == 0 || (model is RangeSpec range && distanceM > range.MaxRangeM))
        {
            return default;
        }

        // A Gaussian reading holds (mean' / sigma)^2 + 2 (sigma' / sigma)^2: noise that grows with distance tells of it too.
        (double near, double far, double sigma) = (distanceM * (1 - Step), distanceM * (1 + Step), model.Sigma(distanceM));
        double slope = (model.Expected(far, sensor.Gain) - model.Expected(near, sensor.Gain)) / (far - near) / sigma;
        double growth = (model.Sigma(far) - model.Sigma(near)) / (far - near) / sigma;
        double radial = (slope * slope) + (2 * growth * growth);
        double power = model is RssSpec or AmplitudeSpec
            ? (model.Expected(distanceM, sensor.Gain + Step) - model.Expected(distanceM, sensor.Gain - Step)) / (2 * Step) / sigma
            : 0;
        (double ux, double uy) = (dx / distanceM, dy / distanceM);
        return new(radial * ux * ux, radial * ux * uy, radial * uy * uy, slope * power * ux, slope * power * uy, power * power);
    }

    /// <summary>The least root-mean-square error of the position; infinite if the readings do not fix it.</summary>
    /// <param name="powerSigmaDb">How well the power is known beforehand: 0 for exactly, infinity for not at all.</param>
    public double ErrorM(double powerSigmaDb)
    {
        double power = Pp == 0 ? double.PositiveInfinity : Pp + (1 / (powerSigmaDb * powerSigmaDb));
        (double xx, double xy, double yy) = (Xx - (Xp * Xp / power), Xy - (Xp * Yp / power), Yy - (Yp * Yp / power));
        double determinant = (xx * yy) - (xy * xy);
        return determinant > Singular * (Xx + Yy) * (Xx + Yy) ? Math.Sqrt((xx + yy) / determinant) : double.PositiveInfinity;
    }
}
