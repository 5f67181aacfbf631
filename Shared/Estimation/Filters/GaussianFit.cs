using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>Finds the Gaussian with the weighted mean and covariance of a cloud.</summary>
internal sealed class GaussianFit
{
    private const int Size = Gaussian.Size;
    private const int Everything = -1;

    private readonly long[] _sums = new long[Size];
    private readonly long[] _covariance = new long[Size * Size];

    /// <summary>
    /// Fits the particles that have <paramref name="label"/> in the cloud's scratch, or all; some must have weight. The rough
    /// mean and the rough standard deviations of a coordinate and of a velocity component only scale the sums.
    /// </summary>
    public void Run(ParticleCloud cloud, Estimate near, long spread, long velocitySpread, Gaussian result, int label = Everything)
    {
        int cell = (int)(spread >> 8) + 1;
        int velocityCell = (int)(velocitySpread >> 8) + 1;
        long total = Accumulate(cloud, label, near, cell, velocityCell);

        long[] meansQ8 = _sums;
        long[] covarianceQ16 = _covariance;
        for (int row = 0; row < Size; row++)
        {
            meansQ8[row] = (meansQ8[row] << 8) / total;
            for (int column = 0; column <= row; column++)
            {
                int at = (row * Size) + column;
                covarianceQ16[at] = (((covarianceQ16[at] << 4) / total) << 12) - (meansQ8[row] * meansQ8[column]);
            }
        }

        // Each particle stands for the gap to its neighbours, which matters when few of them hold the weight.
        long gapQ16 = (1L << 32) / cloud.Count;
        covarianceQ16[0] += gapQ16;
        covarianceQ16[Size + 1] += gapQ16;
        Matrix.Cholesky(covarianceQ16, result.Factor, Size);
        for (int at = 0; at < Size * Size; at++)
        {
            result.Factor[at] = (int)(((long)result.Factor[at] * (at < 2 * Size ? cell : velocityCell)) >> 8);
        }

        result.Mean[0] = near.X + (int)((meansQ8[0] * cell) >> 8);
        result.Mean[1] = near.Y + (int)((meansQ8[1] * cell) >> 8);
        result.Mean[2] = near.U + (int)((meansQ8[2] * velocityCell) >> 8);
        result.Mean[3] = near.V + (int)((meansQ8[3] * velocityCell) >> 8);
    }

    private long Accumulate(ParticleCloud cloud, int label, Estimate near, int cell, int velocityCell)
    {
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] negLogs = cloud.NegLogWeight;
        int[] labels = cloud.Scratch;
        int[] weights = ParticleCloud.Weights;
        int min = cloud.MinNegLogWeight;
        int nearX = near.X, nearY = near.Y, nearU = near.U, nearV = near.V;
        long total = 0, sx = 0, sy = 0, su = 0, sv = 0;
        long xx = 0, yx = 0, yy = 0, ux = 0, uy = 0, uu = 0, vx = 0, vy = 0, vu = 0, vv = 0;
        int i = cloud.Count;
        while (i != 0)
        {
            // Sums of w, w s and w s s', with the state s in cells from the rough mean.
            i--;
            int negLog;
            if ((label != Everything && labels[i] != label) || (negLog = negLogs[i] - min) >= ParticleCloud.NegLogLimit)
            {
                continue;
            }

            long weight = weights[negLog >> ParticleCloud.NegLogShift] >> 8;
            long x = (xs[i] - nearX) / cell;
            long y = (ys[i] - nearY) / cell;
            long u = (us[i] - nearU) / velocityCell;
            long v = (vs[i] - nearV) / velocityCell;
            total += weight;
            long moment;
            sx += moment = weight * x;
            xx += moment * x;
            sy += moment = weight * y;
            yx += moment * x;
            yy += moment * y;
            su += moment = weight * u;
            ux += moment * x;
            uy += moment * y;
            uu += moment * u;
            sv += moment = weight * v;
            vx += moment * x;
            vy += moment * y;
            vu += moment * u;
            vv += moment * v;
        }

        long[] sums = _sums;
        sums[0] = sx;
        sums[1] = sy;
        sums[2] = su;
        sums[3] = sv;
        long[] products = _covariance;
        products[0] = xx;
        products[4] = yx;
        products[5] = yy;
        products[8] = ux;
        products[9] = uy;
        products[10] = uu;
        products[12] = vx;
        products[13] = vy;
        products[14] = vu;
        products[15] = vv;
        return total;
    }
}
