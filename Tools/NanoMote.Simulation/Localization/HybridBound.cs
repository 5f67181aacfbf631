using MathNet.Numerics.LinearAlgebra;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>
/// The hybrid Cramér-Rao bound of self-localization (Vemula 5.22): anchors' positions are random, and the others' fixed but
/// unknown. The links' information is taken at the nodes' positions, not averaged over the anchors' priors.
/// </summary>
internal static class HybridBound
{
    // A prior so wide changes nothing, but keeps the matrix regular where links leave a mote free.
    private const double FreeSigmaM = 1e4;

    /// <summary>
    /// The least mean squared error of each node that has a position, by id; infinite where the links do not hold it.
    /// </summary>
    public static Dictionary<string, double> MeanSquaresM2(LinkSurvey survey, LocalizationSpec model)
    {
        Dictionary<string, SurveyNode> nodes = survey.Nodes.Where(node => node.Place != null).ToDictionary(node => node.Id);
        SurveyNode[] free = [.. nodes.Values.Where(node => !node.IsAnchor || node.SigmaM > 0)];
        if (free.Length == 0)
        {
            return [];
        }

        Dictionary<string, int> rows = free.Index().ToDictionary(node => node.Item.Id, node => 2 * node.Index);
        Matrix<double> information = Matrix<double>.Build.DenseDiagonal(
            2 * free.Length, 2 * free.Length, row => Math.Pow(free[row / 2].IsAnchor ? free[row / 2].SigmaM : FreeSigmaM, -2));
        foreach (SurveyLink link in survey.Pairs())
        {
            if (nodes.TryGetValue(link.From, out SurveyNode? one) && nodes.TryGetValue(link.To, out SurveyNode? other)
                && (model.Cooperate || one.IsAnchor || other.IsAnchor))
            {
                Add(information, [.. Gradient(one, other, model, rows), .. Gradient(other, one, model, rows)]);
            }
        }

        Vector<double> variances = information.Inverse().Diagonal();
        return rows.ToDictionary(node => node.Key, node => variances[node.Value] + variances[node.Value + 1] is var square
            && square > 0 && square < FreeSigmaM * FreeSigmaM / (4.0 * free.Length) ? square : double.PositiveInfinity);
    }

    /// <summary>How a link's value, in standard deviations, moves with one end's coordinates.</summary>
    private static (int Row, double Slope)[] Gradient(
        SurveyNode end, SurveyNode far, LocalizationSpec model, Dictionary<string, int> rows)
    {
        (double x, double y) = (end.Place!.Value.X - far.Place!.Value.X, end.Place.Value.Y - far.Place.Value.Y);
        double lengthM = Math.Max(double.Hypot(x, y), AnalogSpec.NearFieldM);
        double slope = (model.IsRss() ? 10 * model.Exponent / (Math.Log(10) * lengthM) : 1) / (model.Sigma * lengthM);
        return rows.TryGetValue(end.Id, out int row) ? [(row, slope * x), (row + 1, slope * y)] : [];
    }

    private static void Add(Matrix<double> information, (int Row, double Slope)[] gradient)
    {
        foreach ((int row, double slope) in gradient)
        {
            foreach ((int column, double other) in gradient)
            {
                information[row, column] += slope * other;
            }
        }
    }
}
