using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Systematic resampling in place, with regularisation: survivors stay where they are, and only the copies that replace
/// the others are written, each scattered by a Gaussian draw.
/// </summary>
internal static class SystematicResampler
{
    /// <summary>
    /// Resamples a cloud that <see cref="WeightUpdate"/> has just weighed. <paramref name="root"/> is the Cholesky factor of the
    /// jitter in position, and may be null if headings are jittered. The sigmas are the jitter of a velocity component and of a
    /// heading; each is 0 for a model that does not keep it, and it is then not copied.
    /// </summary>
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

    /// <summary>Lists the particles to replace over the negative log weights, and as many parents in the scratch.</summary>
    public static int Select(ParticleCloud cloud, long totalWeight, long offset)
    {
        int[] negLogs = cloud.NegLogWeight;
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
            int negLog = negLogs[i];
            if (negLog < ParticleCloud.NegLogLimit)
            {
                reached += teeth * weights[negLog >> ParticleCloud.NegLogShift];
            }

            if (reached <= none)
            {
                negLogs[replaced++] = i;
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
        int[] targets = cloud.NegLogWeight;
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
            int index = targets[--copies];
            int parent = parents[copies];
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            if (headingSigma != 0)
            {
                modes[index] = unchecked(modes[parent] + ((headingSigma * normalQ12[(stream >> 8) & 255]) >> 12 << 16));
                if (root == null)
                {
                    xs[index] = xs[parent];
                    ys[index] = ys[parent];
                    continue;
                }
            }

            long firstQ12 = normalQ12[(stream >> 24) + 128];
            xs[index] = xs[parent] + (int)((xx * firstQ12) >> 12);
            ys[index] = ys[parent] + (int)(((yx * firstQ12) + (yy * normalQ12[(stream >> 16) & 255])) >> 12);
        }
    }

    private static void CopyVelocities(ParticleCloud cloud, int copies, long spread, SeededRandom random)
    {
        int[] targets = cloud.NegLogWeight;
        int[] parents = cloud.Scratch;
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] normalQ12 = Normal.QuantilesQ12;
        int stream = random.NextStream();
        while (copies != 0)
        {
            int index = targets[--copies];
            int parent = parents[copies];
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            us[index] = us[parent] + (int)((spread * normalQ12[(stream >> 24) + 128]) >> 12);
            vs[index] = vs[parent] + (int)((spread * normalQ12[(stream >> 16) & 255]) >> 12);
        }
    }
}
