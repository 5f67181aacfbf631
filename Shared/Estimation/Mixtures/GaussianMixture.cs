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

    private readonly Estimate _part = new();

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

        long total = TotalWeight();
        long x = Mean(0, total), y = Mean(1, total), u = Mean(2, total), v = Mean(3, total);
        long varX = 0, covXY = 0, varY = 0, varVelocity = 0;
        Estimate part = _part;
        for (int m = 0; m < Count; m++)
        {
            Components[m].Describe(part);
            long weight = Weights[m];
            long dx = part.X - x, dy = part.Y - y, du = part.U - u, dv = part.V - v;
            varX += weight * (part.VarX + (dx * dx));
            covXY += weight * (part.CovXY + (dx * dy));
            varY += weight * (part.VarY + (dy * dy));
            varVelocity += weight * (part.VarVelocity + (((du * du) + (dv * dv)) >> 1));
        }

        result.X = (int)x;
        result.Y = (int)y;
        result.U = (int)u;
        result.V = (int)v;
        result.VarX = varX / total;
        result.CovXY = covXY / total;
        result.VarY = varY / total;
        result.VarVelocity = varVelocity / total;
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

    private long Mean(int row, long total)
    {
        long sum = 0;
        for (int m = 0; m < Count; m++)
        {
            sum += (long)Weights[m] * Components[m].Mean[row];
        }

        return sum / total;
    }
}
