using MathNet.Numerics.LinearAlgebra;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// The Kalman filter. It is exact for linear mappings. It linearises any other at the mean, and is then the
/// extended Kalman filter.
/// </summary>
internal class KalmanFilter(Belief start) : IReferenceFilter
{
    public Belief Belief { get; private set; } = start;

    public void Step(Mapping motion, Mapping? readings)
    {
        Belief = Through(motion).Image;
        if (readings != null)
        {
            ((Vector<double> residual, Matrix<double> variance), Matrix<double> cross) = Through(readings);
            Matrix<double> gain = variance.Solve(cross.Transpose()).Transpose();
            Matrix<double> covariance = Belief.Covariance - gain.TransposeAndMultiply(cross);
            Belief = new(Belief.Mean - (gain * residual), (covariance + covariance.Transpose()) / 2);
        }
    }

    /// <summary>The belief's image under a mapping, noise included, and the covariance of the state with it.</summary>
    protected virtual (Belief Image, Matrix<double> Cross) Through(Mapping mapping)
    {
        Matrix<double> slopes = mapping.Slopes(Belief.Mean);
        Matrix<double> cross = Belief.Covariance.TransposeAndMultiply(slopes);
        return (new(mapping.At(Belief.Mean), (slopes * cross) + mapping.Noise), cross);
    }
}

/// <summary>The unscented Kalman filter, with alpha 1, beta 0 and kappa 2 (Vemula 10.3).</summary>
internal sealed class UnscentedFilter(Belief start) : KalmanFilter(start)
{
    private const double Kappa = 2;

    protected override (Belief Image, Matrix<double> Cross) Through(Mapping mapping)
    {
        double size = Belief.Mean.Count + Kappa;
        Vector<double>[] arms = [.. (Belief.Root() * Math.Sqrt(size)).EnumerateColumns()];
        double[][] points =
            [Belief.Mean.ToArray(), .. arms.Concat(arms.Select(arm => -arm)).Select(arm => (Belief.Mean + arm).AsArray())];
        double[] weights = [Kappa / size, .. Enumerable.Repeat(0.5 / size, 2 * arms.Length)];
        double[][] images = [.. points.Select(mapping.Function)];
        Belief image = Weighting.Moments(images, weights);
        return (image with { Covariance = image.Covariance + mapping.Noise }, Weighting.CrossCovariance(points, images, weights));
    }
}
