using System;

namespace NanoMote.Estimation;

/// <summary>
/// The particles, as parallel arrays. Each has a negative log weight ("negLog" in loops), in 256ths of a nat. It only counts
/// relative to <see cref="MinNegLogWeight"/>, so no reading can zero all the weights.
/// </summary>
internal sealed class ParticleCloud(int count)
{
    public const int NatQ8 = 256;

    /// <summary>Negative log weights from 0 to just below this are in <see cref="Weights"/>; the rest weigh nothing.</summary>
    public const int NegLogLimit = 16 * NatQ8;

    /// <summary>A negative log weight shifted right by this is its index in <see cref="Weights"/>.</summary>
    public const int NegLogShift = 4;

    /// <summary>2^22 e^-x, for a negative log weight x.</summary>
    public static readonly int[] Weights = MakeWeights();

    /// <summary>How many particles are in use: all, unless <see cref="ParticleFilter.Thins"/>.</summary>
    public int Count = count;

    public readonly int[] X = new int[count];
    public readonly int[] Y = new int[count];

    /// <summary>The velocities. A motion model may let them go stale until <see cref="MotionModel.ExposeVelocities"/>.</summary>
    public readonly int[] U = new int[count];
    public readonly int[] V = new int[count];

    /// <summary>Whatever else the motion model keeps for a particle.</summary>
    public readonly int[] Mode = new int[count];

    public int[] NegLogWeight = new int[count];

    /// <summary>Working space for one pass.</summary>
    public int[] Scratch = new int[count];

    /// <summary>The negative log weight of the best particle.</summary>
    public int MinNegLogWeight;

    public void EqualiseWeights()
    {
        Array.Clear(NegLogWeight, 0, Count);
        MinNegLogWeight = 0;
    }

    /// <summary>
    /// Adds 1 to a particle's negative log weight for every <paramref name="run"/> that it is outside an area, up to two nats, so
    /// that readings can still lead the cloud out.
    /// </summary>
    public void WeighOutside(Box area, int run)
    {
        int[] xs = X;
        int[] ys = Y;
        int[] negLogs = NegLogWeight;
        int minX = area.MinX, minY = area.MinY, maxX = area.MaxX, maxY = area.MaxY;
        int min = int.MaxValue;
        int i = Count;
        while (i != 0)
        {
            int x = xs[--i];
            int y = ys[i];
            if (x < minX || x > maxX || y < minY || y > maxY)
            {
                int negLog = -area.Depth(x, y) / run;
                negLogs[i] += negLog < 2 * NatQ8 ? negLog : 2 * NatQ8;
            }

            if (negLogs[i] < min)
            {
                min = negLogs[i];
            }
        }

        MinNegLogWeight = min;
    }

    private static int[] MakeWeights()
    {
        const long RatioQ30 = 1008687096; // e^(-1/16)
        int[] weights = new int[NegLogLimit >> NegLogShift];
        long weightQ30 = 1L << 30;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = (int)((weightQ30 + 128) >> 8);
            weightQ30 = (weightQ30 * RatioQ30) >> 30;
        }

        return weights;
    }
}
