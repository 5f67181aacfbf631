using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>A weighted sum of a few Gaussians: what is left of a cloud when it must fit a frame (Hlinka III).</summary>
internal sealed class GaussianMixture
{
    /// <summary>The largest weight. Weights are at least 1, and count relative to their sum.</summary>
    public const int MaxWeight = 64;

    public readonly Gaussian[] Components;
    public readonly int[] Weights;
    public int Count;

    public GaussianMixture(int capacity)
    {
        Components = new Gaussian[capacity];
        Weights = new int[capacity];
        for (int m = 0; m < capacity; m++)
        {
            Components[m] = new Gaussian();
        }
    }

    /// <summary>The mean and covariance of the whole.</summary>
    public void Describe(Estimate result)
    {
        if (Count == 1)
        {
            Components[0].Describe(result);
            return;
        }

        int total = TotalWeight();
        result.X = Mean(0, total);
        result.Y = Mean(1, total);
        result.U = Mean(2, total);
        result.V = Mean(3, total);
        result.VarX = Moment(0, result.X, 0, result.X, 1) / total;
        result.CovXY = Moment(0, result.X, 1, result.Y, 1) / total;
        result.VarY = Moment(1, result.Y, 1, result.Y, 1) / total;

        // An estimate has one variance for both velocity components, which each Gaussian's terms are halved for.
        long sum = 0;
        for (int m = 0; m < Count; m++)
        {
            long du = Components[m].Mean[2] - result.U, dv = Components[m].Mean[3] - result.V;
            sum += Weights[m] * (Components[m].VelocityVariance() + (((du * du) + (dv * dv)) >> 1));
        }

        result.VarVelocity = sum / total;
    }

    /// <summary>
    /// Moment matching: gives one Gaussian the mean and covariance of the whole. The weights may be as large as 2^12, and
    /// <paramref name="covariance"/> is working space for a 4 by 4 matrix.
    /// </summary>
    public void Collapse(Gaussian result, long[] covariance)
    {
        int total = TotalWeight();
        int[] mean = result.Mean;
        for (int row = 0; row < Gaussian.Size; row++)
        {
            mean[row] = Mean(row, total);
            for (int column = 0; column <= row; column++)
            {
                covariance[(row * Gaussian.Size) + column] = Moment(row, mean[row], column, mean[column], total);
            }
        }

        Matrix.Cholesky(covariance, result.Factor, Gaussian.Size);
    }

    /// <summary>
    /// Replaces a cloud by equally weighted draws. Each component gets a run of particles in proportion to its weight.
    /// </summary>
    public void Draw(ParticleCloud cloud, MotionModel motion, SeededRandom random)
    {
        cloud.EqualiseWeights();
        int total = TotalWeight();
        int reached = (int)random.Below(total);
        if (Count == 1)
        {
            motion.Draw(Components[0], cloud, random);
            return;
        }

        int start = 0;
        for (int m = 0; m < Count; m++)
        {
            int end = (reached += Weights[m] * cloud.Count) / total;
            Components[m].Draw(cloud, start, end, random);
            start = end;
        }

        motion.AdoptVelocities(cloud);
    }

    public int TotalWeight()
    {
        int total = 0;
        for (int m = 0; m < Count; m++)
        {
            total += Weights[m];
        }

        return total;
    }

    private int Mean(int row, int total)
    {
        long sum = 0;
        for (int m = 0; m < Count; m++)
        {
            sum += (long)Weights[m] * Components[m].Mean[row];
        }

        return (int)(sum / total);
    }

    /// <summary>
    /// The weighted sum of the components' second moments about a mean. Each term is divided on its own, to avoid overflow.
    /// </summary>
    private long Moment(int row, long rowMean, int column, long columnMean, long divisor)
    {
        long sum = 0;
        for (int m = 0; m < Count; m++)
        {
            Gaussian part = Components[m];
            long moment = Matrix.Gram(part.Factor, Gaussian.Size, row, column)
                + ((part.Mean[row] - rowMean) * (part.Mean[column] - columnMean));
            sum += (moment / divisor * Weights[m]) + (moment % divisor * Weights[m] / divisor);
        }

        return sum;
    }
}
