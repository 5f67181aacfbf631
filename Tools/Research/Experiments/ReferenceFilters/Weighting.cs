using MathNet.Numerics.LinearAlgebra;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>What the reference filters do with weighted samples: normalising, taking moments and resampling.</summary>
internal static class Weighting
{
    public static double[] Even(int count) => [.. Enumerable.Repeat(1.0 / count, count)];

    /// <summary>Weights that add up to 1.</summary>
    public static double[] Normalised(IEnumerable<double> logWeights)
    {
        double[] logs = [.. logWeights];
        double max = logs.Max();
        double[] weights = [.. logs.Select(log => Math.Exp(log - max))];
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    /// <summary>The weighted mean of one coordinate. Here and below, the weights add up to 1.</summary>
    public static double Mean<T>(T[] items, double[] weights, Func<T, double> coordinate) =>
        items.Zip(weights, (item, weight) => weight * coordinate(item)).Sum();

    /// <summary>The Gaussian with the points' mean and covariance.</summary>
    public static Belief Moments(double[][] points, double[] weights) =>
        new(CreateVector.Dense(Mean(points, weights)), CrossCovariance(points, points, weights));

    public static Matrix<double> CrossCovariance(double[][] left, double[][] right, double[] weights)
    {
        (double[] leftMean, double[] rightMean) = (Mean(left, weights), Mean(right, weights));
        return CreateMatrix.Dense(leftMean.Length, rightMean.Length, (row, column) => Enumerable.Range(0, weights.Length)
            .Sum(i => weights[i] * (left[i][row] - leftMean[row]) * (right[i][column] - rightMean[column])));
    }

    /// <summary>Systematic resampling: as many items again, each drawn as often as its normalised weight deserves.</summary>
    public static IEnumerable<T> Resample<T>(T[] items, double[] weights, Random random)
    {
        double offset = random.NextDouble();
        double reached = weights[0];
        for (int tooth = 0, i = 0; tooth < items.Length; tooth++)
        {
            while (reached * items.Length < tooth + offset && i < items.Length - 1)
            {
                reached += weights[++i];
            }

            yield return items[i];
        }
    }

    private static double[] Mean(double[][] points, double[] weights) =>
        [.. points[0].Select((_, row) => Mean(points, weights, point => point[row]))];
}
