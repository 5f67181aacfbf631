using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Systematic resampling in place, with regularisation: survivors stay where they are, and only the copies that replace
/// the others are written, each moved by a draw from a Gaussian kernel.
/// </summary>
internal static class SystematicResampler
{
    /// <param name="cloud">A cloud whose costs <see cref="Weighing"/> has just set.</param>
    /// <param name="totalWeight">The sum of its weights.</param>
    /// <param name="kernel">The 2 by 2 Cholesky factor of the kernel on position.</param>
    /// <param name="velocityKernel">
    /// The kernel's standard deviation on a velocity component; 0 for a model that keeps none up to date, so none is copied.
    /// </param>
    /// <param name="random">The source of the comb's offset and of the draws.</param>
    public static void Resample(ParticleCloud cloud, long totalWeight, int[] kernel, long velocityKernel, SeededRandom random)
    {
        int copies = Select(cloud, totalWeight, random.Below(totalWeight));
        Copy(cloud, copies, kernel, random);
        if (velocityKernel != 0)
        {
            CopyVelocities(cloud, copies, velocityKernel, random);
        }

        cloud.EqualiseWeights();
    }

    /// <summary>Lists the particles to replace in the costs, which are spent, and as many parents in the scratch.</summary>
    public static int Select(ParticleCloud cloud, long totalWeight, long offset)
    {
        int[] costs = cloud.Cost;
        int[] parents = cloud.Scratch;
        int[] weights = ParticleCloud.Weights;
        int count = cloud.Count;
        long teeth = count;
        long reached = -offset;
        long none = 0;
        int replaced = 0;
        int copied = 0;
        for (int i = 0; i < count; i++)
        {
            int cost = costs[i];
            if (cost < ParticleCloud.CostLimit)
            {
                reached += teeth * weights[cost >> ParticleCloud.CostShift];
            }

            if (reached <= none)
            {
                costs[replaced++] = i;
                continue;
            }

            while ((reached -= totalWeight) > none)
            {
                parents[copied++] = i;
            }
        }

        return copied;
    }

    private static void Copy(ParticleCloud cloud, int copies, int[] kernel, SeededRandom random)
    {
        int[] places = cloud.Cost;
        int[] parents = cloud.Scratch;
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] modes = cloud.Mode;
        int[] normalQ12 = Normal.QuantilesQ12;
        long xx = kernel[0];
        long yx = kernel[2];
        long yy = kernel[3];
        int stream = random.NextStream();
        while (copies != 0)
        {
            int place = places[--copies];
            int parent = parents[copies];
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            long firstQ12 = normalQ12[(stream >> 24) + 128];
            xs[place] = xs[parent] + (int)((xx * firstQ12) >> 12);
            ys[place] = ys[parent] + (int)(((yx * firstQ12) + (yy * normalQ12[(stream >> 16) & 255])) >> 12);
            modes[place] = modes[parent];
        }
    }

    private static void CopyVelocities(ParticleCloud cloud, int copies, long spread, SeededRandom random)
    {
        int[] places = cloud.Cost;
        int[] parents = cloud.Scratch;
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] normalQ12 = Normal.QuantilesQ12;
        int stream = random.NextStream();
        while (copies != 0)
        {
            int place = places[--copies];
            int parent = parents[copies];
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            us[place] = us[parent] + (int)((spread * normalQ12[(stream >> 24) + 128]) >> 12);
            vs[place] = vs[parent] + (int)((spread * normalQ12[(stream >> 16) & 255]) >> 12);
        }
    }
}
