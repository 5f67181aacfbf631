using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Systematic resampling in place, with regularisation: survivors stay where they are, and only the copies that replace
/// the others are written, each scattered by a Gaussian draw.
/// </summary>
internal static class SystematicResampler
{
    /// <param name="cloud">A cloud whose costs <see cref="WeightUpdate"/> has just set.</param>
    /// <param name="totalWeight">The sum of its weights.</param>
    /// <param name="root">The 2 by 2 Cholesky factor of the scatter in position; may be null if headings scatter.</param>
    /// <param name="velocitySigma">
    /// The scatter's standard deviation on a velocity component; 0 for a model that keeps none up to date, so none is copied.
    /// </param>
    /// <param name="headingSigma">That on a heading, if the model <see cref="MotionModel.HasOneSpeed"/>; otherwise 0.</param>
    /// <param name="random">The source of the comb's offset and of the draws.</param>
    public static void Resample(
        ParticleCloud cloud, long totalWeight, int[]? root, long velocitySigma, int headingSigma, SeededRandom random)
    {
        int copies = Select(cloud, totalWeight, random.Below(totalWeight));
        Copy(cloud, copies, root, headingSigma, random);
        if (velocitySigma != 0)
        {
            CopyVelocities(cloud, copies, velocitySigma, random);
        }

        cloud.EqualiseWeights();
    }

    /// <summary>Lists the particles to replace in the costs, which are spent, and as many parents in the scratch.</summary>
    public static int Select(ParticleCloud cloud, long totalWeight, long offset)
    {
        int[] costs = cloud.NegLogWeight;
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

    private static void Copy(ParticleCloud cloud, int copies, int[]? root, int headingSigma, SeededRandom random)
    {
        int[] places = cloud.NegLogWeight;
        int[] parents = cloud.Scratch;
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] modes = cloud.Mode;
        int[] normalQ12 = Normal.QuantilesQ12;
        long xx = 0, yx = 0, yy = 0;
        if (root != null)
        {
            xx = root[0];
            yx = root[2];
            yy = root[3];
        }

        int stream = random.NextStream();
        while (copies != 0)
        {
            int place = places[--copies];
            int parent = parents[copies];
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            if (headingSigma != 0)
            {
                modes[place] = unchecked(modes[parent] + ((headingSigma * normalQ12[(stream >> 8) & 255]) >> 12 << 16));
                if (root == null)
                {
                    xs[place] = xs[parent];
                    ys[place] = ys[parent];
                    continue;
                }
            }

            long firstQ12 = normalQ12[(stream >> 24) + 128];
            xs[place] = xs[parent] + (int)((xx * firstQ12) >> 12);
            ys[place] = ys[parent] + (int)(((yx * firstQ12) + (yy * normalQ12[(stream >> 16) & 255])) >> 12);
        }
    }

    private static void CopyVelocities(ParticleCloud cloud, int copies, long spread, SeededRandom random)
    {
        int[] places = cloud.NegLogWeight;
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
