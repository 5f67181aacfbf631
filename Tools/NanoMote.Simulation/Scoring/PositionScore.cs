using MathNet.Numerics.Statistics;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>How far placed motes are from where they truly stand.</summary>
/// <param name="Motes">The placed motes whose true position is known.</param>
/// <param name="RmseM">Their root-mean-square error.</param>
/// <param name="MedianM">Their median error.</param>
/// <param name="WorstM">Their largest.</param>
/// <param name="Coverage">The share that stand inside their own 95 % ellipse.</param>
internal sealed record PositionScore(int Motes, double RmseM, double MedianM, double WorstM, double Coverage)
{
    /// <summary>Null if there is nothing to score.</summary>
    public static PositionScore? Of(IEnumerable<SurveyNode> truth, IEnumerable<MotePosition> found)
    {
        (MotePosition Mote, double X, double Y)[] errors =
        [
            .. from mote in found
               join node in truth on mote.Id equals node.Id
               where mote.Status == MotePosition.Placed && node.Place != null
               select (mote, mote.X - node.Place!.Value.X, mote.Y - node.Place!.Value.Y),
        ];
        double[] sizes = [.. errors.Select(error => double.Hypot(error.X, error.Y))];
        return sizes.Length == 0 ? null : new(
            sizes.Length, Math.Sqrt(sizes.Average(size => size * size)), sizes.Median(), sizes.Max(),
            errors.Average(error =>
                ErrorEllipse.Holds(error.Mote.VarX, error.Mote.CovXy, error.Mote.VarY, error.X, error.Y) ? 1.0 : 0));
    }
}
