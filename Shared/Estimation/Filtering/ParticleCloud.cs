using System;

namespace NanoMote.Estimation;

/// <summary>
/// The particles, as parallel arrays. A weight is kept as a cost, its negative logarithm in 256ths of a nat, and
/// only counts relative to <see cref="LeastCost"/>, so no reading can zero them all.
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

    public readonly int Count;
    public readonly int[] X;
    public readonly int[] Y;
    public readonly int[] U;
    public readonly int[] V;

    /// <summary>Whatever else the motion model keeps for a particle.</summary>
    public readonly int[] Mode;

    public int[] Cost;

    /// <summary>Working space for one pass.</summary>
    public int[] Scratch;

    /// <summary>The cost of the best particle.</summary>
    public int LeastCost;

    public ParticleCloud(int count)
    {
        Count = count;
        X = new int[count];
        Y = new int[count];
        U = new int[count];
        V = new int[count];
        Mode = new int[count];
        Cost = new int[count];
        Scratch = new int[count];
    }

    public void EqualiseWeights()
    {
        Array.Clear(Cost, 0, Count);
        LeastCost = 0;
    }

    /// <summary>Makes the costs that a pass left in <see cref="Scratch"/> the cloud's own.</summary>
    public void AcceptScratchCosts(int leastCost)
    {
        int[] old = Cost;
        Cost = Scratch;
        Scratch = old;
        LeastCost = leastCost;
    }

    /// <summary>Leaves in <see cref="Scratch"/> each particle's distance from a sensor, within 0.1 %.</summary>
    public void MeasureDistances(int sensorX, int sensorY, long height)
    {
        int[] xs = X;
        int[] ys = Y;
        int[] distances = Scratch;
        long floor = (height * height) + 1;
        long lift = height + 2;
        int i = Count;
        while (i != 0)
        {
            // Two Newton steps towards sqrt(dx^2 + dy^2 + h^2), from 3/4 (|dx| + |dy| + h).
            i--;
            long dx = xs[i] - sensorX;
            long dy = ys[i] - sensorY;
            long square = (dx * dx) + (dy * dy) + floor;
            long length = (((dx < 0 ? -dx : dx) + (dy < 0 ? -dy : dy) + lift) * 3) >> 2;
            length = (length + (square / length)) >> 1;
            distances[i] = (int)(length + (square / length)) >> 1;
        }
    }

    /// <summary>The variance of a velocity component about a mean, from sixteen particles and without their weights.</summary>
    public long SampleVelocityVariance(int meanU, int meanV)
    {
        int[] us = U;
        int[] vs = V;
        int stride = (Count + 15) >> 4;
        long sum = 0;
        for (int i = Count - 1; i >= 0; i -= stride)
        {
            long du = us[i] - meanU;
            long dv = vs[i] - meanV;
            sum += (du * du) + (dv * dv);
        }

        return sum / (2 * ((Count + stride - 1) / stride));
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
