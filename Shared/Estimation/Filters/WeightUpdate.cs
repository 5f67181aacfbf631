using System;

namespace NanoMote.Estimation;

/// <summary>
/// One pass over a cloud that adds a quadratic to each negative log weight, and gathers the effective sample size and the
/// position's mean and covariance. The results wait in the cloud's spare arrays, so the caller may still refuse them.
/// </summary>
internal sealed class WeightUpdate
{
    // The least negative log weight is aimed at the middle of this window, which leaves the weights at least ten bits.
    private const int WindowQ8 = 8 * ParticleCloud.NatQ8;

    // A particle this far behind the best would fall back until its negative log weight overflowed.
    private const int DegenerateQ8 = 64 * ParticleCloud.NatQ8;

    private readonly Estimate _result = new();
    private KernelMove? _move;

    public long TotalWeight;
    public int EffectiveCount;
    public int MinNegLogWeight;

    /// <summary>Whether some particle is so poor that the cloud must be resampled, whatever its effective size.</summary>
    public bool HasDegenerate;

    /// <summary>Positions are taken in cells of about 1/256 spread.</summary>
    public static int CellOf(long spread) => (int)(spread >> 8) + 1;

    /// <summary>
    /// Weighs the cloud, whose mean and spread are those that <paramref name="likelihood"/> was built for. A
    /// <paramref name="move"/> takes the particles as kernels, and overwrites the likelihood and the cloud's velocities.
    /// </summary>
    public void Run(ParticleCloud cloud, QuadraticLikelihood likelihood, int x, int y, long spread, KernelMove? move = null)
    {
        _move = move;
        move?.Plan(likelihood, x, y, spread);
        int shift = (WindowQ8 / 2) - cloud.MinNegLogWeight;
        while (!TryRun(cloud, likelihood, x, y, spread, shift))
        {
            shift += (WindowQ8 / 2) - MinNegLogWeight;
        }

        move?.Apply(_result, spread);
    }

    /// <summary>
    /// Gives the cloud its new weights and positions, and <paramref name="moments"/> the new mean and covariance.
    /// </summary>
    public void Accept(ParticleCloud cloud, Estimate moments)
    {
        if (_move != null)
        {
            Array.Copy(cloud.U, cloud.X, cloud.Count);
            Array.Copy(cloud.V, cloud.Y, cloud.Count);
        }

        int[] old = cloud.NegLogWeight;
        cloud.NegLogWeight = cloud.Scratch;
        cloud.Scratch = old;
        cloud.MinNegLogWeight = MinNegLogWeight;
        moments.X = _result.X;
        moments.Y = _result.Y;
        moments.VarX = _result.VarX;
        moments.CovXY = _result.CovXY;
        moments.VarY = _result.VarY;
    }

    private bool TryRun(ParticleCloud cloud, QuadraticLikelihood likelihood, int x, int y, long spread, int shift)
    {
        // The coefficients give 2^24 times a negative log weight.
        int cell = CellOf(spread);
        long cellQ16 = ((long)cell << 16) / spread;
        long a = (((likelihood.AxxQ24 * cellQ16) >> 12) * cellQ16) >> 13;
        long b = (((likelihood.AxyQ24 * cellQ16) >> 12) * cellQ16) >> 12;
        long c = (((likelihood.AyyQ24 * cellQ16) >> 12) * cellQ16) >> 13;
        long d = (likelihood.BxQ20 * cellQ16) >> 4;
        long e = (likelihood.ByQ20 * cellQ16) >> 4;

        // Moving the quadratic to the origin spares each particle two subtractions. Products of positions may then wrap, but the
        // negative log weights and the central moments are small, so they come out exact.
        long middleX = x / cell;
        long middleY = y / cell;
        long f = unchecked(
            ((long)shift << 24) + (((a * middleX) + (b * middleY) - d) * middleX) + (((c * middleY) - e) * middleY));
        d -= ((a + a) * middleX) + (b * middleY);
        e -= ((c + c) * middleY) + (b * middleX);

        KernelMove? move = _move;
        long xx = 0, xy = 0, yy = 0, toX = 0, toY = 0;
        if (move != null)
        {
            xx = move.Xx;
            xy = move.Xy;
            yy = move.Yy;
            toX = move.X;
            toY = move.Y;
        }

        int[] movedXs = cloud.U;
        int[] movedYs = cloud.V;
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] before = cloud.NegLogWeight;
        int[] after = cloud.Scratch;
        int[] weights = ParticleCloud.Weights;
        long total = 0;
        long squares = 0;
        long sumX = 0;
        long sumY = 0;
        long sumXX = 0;
        long sumXY = 0;
        long sumYY = 0;
        int min = int.MaxValue;
        bool degenerate = false;
        int i = cloud.Count;
        while (i != 0)
        {
            // negLog += a p^2 + b p q + c q^2 + d p + e q + f;  w = e^-negLog
            long p = xs[--i] / cell;
            long q = ys[i] / cell;
            if (move != null)
            {
                movedXs[i] = (int)((xx * p) + (xy * q) + toX);
                movedYs[i] = (int)((xy * p) + (yy * q) + toY);
            }

            int negLog = before[i] + (int)(unchecked((((a * p) + (b * q) + d) * p) + (((c * q) + e) * q) + f) >> 24);
            after[i] = negLog;
            if (negLog < min)
            {
                min = negLog;
            }

            if ((negLog & -ParticleCloud.NegLogLimit) != 0)
            {
                degenerate |= negLog > DegenerateQ8;
                continue;
            }

            long weight = weights[negLog >> ParticleCloud.NegLogShift];
            total += weight;
            squares += weight * weight;
            long moment;
            sumX += moment = weight * p;
            sumXX = unchecked(sumXX + (moment * p));
            sumXY = unchecked(sumXY + (moment * q));
            sumY += moment = weight * q;
            sumYY = unchecked(sumYY + (moment * q));
        }

        MinNegLogWeight = min;
        if (min < 0 || min > WindowQ8)
        {
            return false;
        }

        TotalWeight = total;
        EffectiveCount = (int)(total / (squares / total));
        HasDegenerate = degenerate;

        // The second moments are taken about a cell beside the mean, and the variances gain what their division can lose,
        // so the covariance is positive definite even when the cloud lies on a line.
        long nearX = sumX / total;
        long nearY = sumY / total;
        long restX = sumX % total;
        long restY = sumY % total;
        long area = (long)cell * cell;
        Estimate result = _result;
        result.X = (int)((nearX * cell) + (restX * cell / total));
        result.Y = (int)((nearY * cell) + (restY * cell / total));
        result.VarX = ((unchecked(sumXX - (nearX * (sumX + restX))) / total) + 2) * area;
        result.CovXY = unchecked(sumXY - (nearX * sumY) - (nearY * restX)) / total * area;
        result.VarY = ((unchecked(sumYY - (nearY * (sumY + restY))) / total) + 2) * area;
        return true;
    }
}
