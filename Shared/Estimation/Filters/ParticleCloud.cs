using System;

namespace NanoMote.Estimation;

/// <summary>
/// The particles, as parallel arrays. A weight is kept as a cost, its negative logarithm in 256ths of a nat, and
/// only counts relative to <see cref="MinNegLogWeight"/>, so no reading can zero them all.
/// </summary>
internal sealed class ParticleCloud
{
    public const int NatQ8 = 256;

    /// <summary>Costs from 0 to just below this have an entry in <see cref="Weights"/>; the rest weigh nothing.</summary>
    public const int CostLimit = 16 * NatQ8;

    /// <summary>A cost shifted right by this is its index in <see cref="Weights"/>.</summary>
    public const int CostShift = 4;

    /// <summary>2^22 e^-cost.</summary>
    public static readonly int[] Weights = MakeWeights();

    /// <summary>How many particles are in use: all, unless <see cref="ParticleFilter.Thins"/>.</summary>
    public int Count;

    public readonly int[] X;
    public readonly int[] Y;

    /// <summary>The velocities. A motion model may let them go stale until <see cref="MotionModel.ExposeVelocities"/>.</summary>
    public readonly int[] U;
    public readonly int[] V;

    /// <summary>Whatever else the motion model keeps for a particle.</summary>
    public readonly int[] Mode;

    public int[] NegLogWeight;

    /// <summary>Working space for one pass.</summary>
    public int[] Scratch;

    /// <summary>The cost of the best particle.</summary>
    public int MinNegLogWeight;

    public ParticleCloud(int count)
    {
        Count = count;
        X = new int[count];
        Y = new int[count];
        U = new int[count];
        V = new int[count];
        Mode = new int[count];
        NegLogWeight = new int[count];
        Scratch = new int[count];
    }

    public void EqualiseWeights()
    {
        Array.Clear(NegLogWeight, 0, Count);
        MinNegLogWeight = 0;
    }

    /// <summary>
    /// Adds to each particle outside an area a cost of 1 for every <paramref name="run"/> that it is out. The cost stops
    /// at two nats, so that readings can still lead the cloud out.
    /// </summary>
    public void WeighOutside(Box area, int run)
    {
        int[] xs = X;
        int[] ys = Y;
        int[] costs = NegLogWeight;
        int minX = area.MinX, minY = area.MinY, maxX = area.MaxX, maxY = area.MaxY;
        int min = int.MaxValue;
        int i = Count;
        while (i != 0)
        {
            int x = xs[--i];
            int y = ys[i];
            if (x < minX || x > maxX || y < minY || y > maxY)
            {
                int cost = -area.Depth(x, y) / run;
                costs[i] += cost < 2 * NatQ8 ? cost : 2 * NatQ8;
            }

            if (costs[i] < min)
            {
                min = costs[i];
            }
        }

        MinNegLogWeight = min;
    }

    private static int[] MakeWeights()
    {
        const long RatioQ30 = 1008687096; // e^(-1/16)
        int[] weights = new int[CostLimit >> CostShift];
        long weightQ30 = 1L << 30;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = (int)((weightQ30 + 128) >> 8);
            weightQ30 = (weightQ30 * RatioQ30) >> 30;
        }

        return weights;
    }
}
