using NanoMote.Deployments;
using NanoMote.Estimation;

namespace NanoMote.Planning;

/// <summary>
/// Converts between metres and the motes' unit, which makes the area and its motes <see cref="Units.Span"/> across.
/// </summary>
internal sealed class FieldScale
{
    private readonly Deployment _deployment;

    public FieldScale(Field field)
    {
        _deployment = field.Deployment;
        (OriginX, OriginY) = (field.Extent.MinX, field.Extent.MinY);
        SpanM = Math.Max(field.Extent.Span, field.Sensors.Max(node => node.Sensor!.HeightM));
    }

    public double OriginX { get; }

    public double OriginY { get; }

    public double SpanM { get; }

    public double UnitM => SpanM / Units.Span;

    public double StepS => _deployment.StepS;

    public int X(double metres) => Length(metres - OriginX);

    public int Y(double metres) => Length(metres - OriginY);

    /// <summary>A length in units, cut off at four spans.</summary>
    public int Length(double metres) => (int)Math.Round(Math.Clamp(metres / UnitM, -SensorModel.Far, SensorModel.Far));

    /// <summary>A length that the motes must be able to resolve and to hold; otherwise the deployment is refused.</summary>
    /// <param name="metres">The length.</param>
    /// <param name="key">The key that it comes from.</param>
    /// <param name="what">What the length is, as the subject of a sentence.</param>
    public int Resolved(double metres, string key, string what)
    {
        double units = metres / UnitM;
        string field = $"the motes' fixed point on a field {SpanM:G6} m across";
        return units switch
        {
            < Units.Finest => throw Refusal(key, $"{what} of {metres:G3} m is too small for {field}. Raise it to "
                + $"{Units.Finest * UnitM * 1.01:G3} m, or shrink the area and look for a mote placed far outside it."),
            > Units.Fastest => throw Refusal(key, $"{what} of {metres:G3} m would overflow {field}. Lower it to "
                + $"{Units.Fastest * UnitM * 0.99:G3} m, or enlarge the area."),
            _ => Length(metres),
        };
    }

    public InputException Refusal(string key, string problem) => InputException.AtKey(_deployment.Source, key, problem);

    public TrackPoint ToTrackPoint(double timeS, TrackState state, Estimate estimate)
    {
        double speed = UnitM / _deployment.StepS;
        double area = UnitM * UnitM;
        string status = state switch { TrackState.Tracking => TrackPoint.Tracking, TrackState.Lost => "lost", _ => "searching" };
        return new(
            timeS, estimate.Target, OriginX + (estimate.X * UnitM), OriginY + (estimate.Y * UnitM), estimate.U * speed,
            estimate.V * speed, estimate.VarX * area, estimate.CovXY * area, estimate.VarY * area, status);
    }
}
