using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace NanoMote.Simulation;

/// <summary>A Gaussian, in floating point.</summary>
internal sealed record Belief(Vector<double> Mean, Matrix<double> Covariance)
{
    /// <summary>A matrix F with F F' the covariance, which may be singular.</summary>
    public Matrix<double> Root()
    {
        var parts = Covariance.Evd(Symmetricity.Symmetric);
        return parts.EigenVectors * parts.D.Map(variance => Math.Sqrt(Math.Max(variance, 0)));
    }

    public double[][] Draw(int count, Random random)
    {
        Matrix<double> draws = Root() * CreateMatrix.Random<double>(Mean.Count, count, new Normal(random));
        return [.. draws.EnumerateColumns().Select(draw => (draw + Mean).AsArray())];
    }

    /// <summary>The logarithm of the density, as a function. The covariance must be positive definite.</summary>
    public Func<double[], double> LogDensity()
    {
        double[,] inverse = Covariance.Inverse().ToArray();
        double[] mean = Mean.ToArray();
        double constant = Math.Log(Covariance.Determinant()) + (mean.Length * Math.Log(Math.Tau));
        return point =>
        {
            double sum = constant;
            for (int row = 0; row < mean.Length; row++)
            {
                for (int column = 0; column < mean.Length; column++)
                {
                    sum += (point[row] - mean[row]) * inverse[row, column] * (point[column] - mean[column]);
                }
            }

            return -sum / 2;
        };
    }
}
