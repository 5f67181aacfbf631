using MathNet.Numerics.Statistics;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>How far a track is from the truth.</summary>
/// <param name="ErrorsM">The distance at each scored time.</param>
/// <param name="Tracking">At how many of them the status was <c>tracking</c>.</param>
/// <param name="Covered">At how many of those the truth lay in the reported 95 % ellipse.</param>
internal sealed record TrackScore(IReadOnlyList<double> ErrorsM, int Tracking, int Covered)
{
    /// <summary>Times this near are the same, whatever rounding they have been through.</summary>
    public const double SameTimeS = 1e-5;

    /// <summary>Among several targets: how often one had no track to measure an error from.</summary>
    public int Missed { get; init; }

    // An empty field leaves no errors.
    public double MseM2 => ErrorsM.DefaultIfEmpty().Average(error => error * error);

    public double RmseM => Math.Sqrt(MseM2);

    public double MedianM => ErrorsM.DefaultIfEmpty().Median();

    public double P95M => ErrorsM.DefaultIfEmpty().Quantile(0.95);

    public double TrackingShare => (double)Tracking / Math.Max(ErrorsM.Count + Missed, 1);

    public double Coverage => (double)Covered / Math.Max(Tracking, 1);

    /// <summary>Scores each time by the last row at or before it; before the first row, by the middle of the area.</summary>
    public static TrackScore Of(IReadOnlyList<TrackPoint> track, Truth truth, Area area, IEnumerable<double> timesS)
    {
        List<double> errors = [];
        int tracking = 0;
        int covered = 0;
        int rows = 0;
        foreach (double timeS in timesS)
        {
            while (rows < track.Count && track[rows].TimeS <= timeS + SameTimeS)
            {
                rows++;
            }

            (double trueX, double trueY) = truth.At(timeS);
            (double x, double y) = rows == 0 ? area.At(0.5, 0.5) : (track[rows - 1].X, track[rows - 1].Y);
            errors.Add(double.Hypot(x - trueX, y - trueY));
            if (rows > 0 && track[rows - 1].Status == TrackPoint.Tracking)
            {
                tracking++;
                covered += IsInEllipse(track[rows - 1], x - trueX, y - trueY) ? 1 : 0;
            }
        }

        return new(errors, tracking, covered);
    }

    public static TrackScore Pool(IReadOnlyCollection<TrackScore> scores) =>
        new([.. scores.SelectMany(score => score.ErrorsM)], scores.Sum(score => score.Tracking),
            scores.Sum(score => score.Covered))
        {
            Missed = scores.Sum(score => score.Missed),
        };

    public static bool IsInEllipse(TrackPoint point, double dx, double dy) =>
        ErrorEllipse.Holds(point.VarX, point.CovXy, point.VarY, dx, dy);
}
