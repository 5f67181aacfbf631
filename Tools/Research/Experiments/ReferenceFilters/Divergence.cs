using MathNet.Numerics.LinearAlgebra;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>How far a Gaussian q is from a posterior p (Vemula 10.2). Either may be infinite.</summary>
/// <param name="Kl">The Kullback-Leibler divergence: the integral of p ln(p / q), in nats.</param>
/// <param name="ChiSquared">The integral of p^2 / q, less 1.</param>
internal sealed record Divergence(double Kl, double ChiSquared)
{
    /// <summary>For a posterior on a grid whose cells have a given volume.</summary>
    public static Divergence Of(GridFilter posterior, double cellVolume, Belief gaussian)
    {
        Func<double[], double> logDensity = gaussian.LogDensity();
        (double Mass, double LogRatio)[] cells =
        [
            .. posterior.Weights.Zip(posterior.Points).Where(cell => cell.First > 0)
                .Select(cell => (cell.First, Math.Log(cell.First) - Math.Log(cellVolume) - logDensity(cell.Second))),
        ];
        return new(
            cells.Sum(cell => cell.Mass * cell.LogRatio), cells.Sum(cell => Math.Exp(Math.Log(cell.Mass) + cell.LogRatio)) - 1);
    }

    /// <summary>For a Gaussian posterior, in closed form.</summary>
    public static Divergence Of(Belief posterior, Belief gaussian)
    {
        ((Vector<double> mean, Matrix<double> p), Matrix<double> q) = (posterior, gaussian.Covariance);
        Vector<double> gap = mean - gaussian.Mean;
        double ratio = q.Determinant() / p.Determinant();
        double kl = (q.Solve(p).Trace() + (gap * q.Solve(gap)) - gap.Count + Math.Log(ratio)) / 2;

        // The integral diverges unless q is more than half as wide as p in every direction.
        Matrix<double> room = (2 * q) - p;
        double chiSquared = room.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum() > 0
            ? (Math.Sqrt(ratio * q.Determinant() / room.Determinant()) * Math.Exp(gap * room.Solve(gap))) - 1
            : double.PositiveInfinity;
        return new(double.IsNaN(kl) ? double.PositiveInfinity : kl, chiSquared);
    }
}
