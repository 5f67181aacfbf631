using System;
using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// A Gaussian over x, y, u and v, kept as its mean and a square root F of its covariance, F F', which no rounding can make
/// indefinite. F is lower triangular, except that both position rows may use both of the first two columns.
/// </summary>
internal sealed class Gaussian
{
    public const int Size = 4;

    public readonly int[] Mean = new int[Size];
    public readonly int[] Factor = new int[Size * Size];

    public void CopyFrom(Gaussian other)
    {
        Array.Copy(other.Mean, Mean, Size);
        Array.Copy(other.Factor, Factor, Size * Size);
    }

    /// <summary>Turns the first two columns so that F is lower triangular with a positive diagonal. F F' stays.</summary>
    public void Triangulate()
    {
        int[] factor = Factor;
        long cosine = factor[0], sine = factor[1];
        long length = Fixed.Hypot(cosine, sine, 0);
        long sign = (cosine * factor[Size + 1]) - (sine * factor[Size]) < 0 ? -1 : 1;
        for (int at = 0; at < Size * Size; at += Size)
        {
            long first = factor[at], second = factor[at + 1];
            factor[at] = (int)(((cosine * first) + (sine * second)) / length);
            factor[at + 1] = (int)(sign * ((cosine * second) - (sine * first)) / length);
        }
    }

    public void Describe(Estimate result)
    {
        result.X = Mean[0];
        result.Y = Mean[1];
        result.U = Mean[2];
        result.V = Mean[3];
        result.VarX = Matrix.Gram(Factor, Size, 0, 0);
        result.CovXY = Matrix.Gram(Factor, Size, 0, 1);
        result.VarY = Matrix.Gram(Factor, Size, 1, 1);
        result.VarVelocity = VelocityVariance();
    }

    /// <summary>The mean of the variances of the two velocity components.</summary>
    public long VelocityVariance() => (Matrix.Gram(Factor, Size, 2, 2) + Matrix.Gram(Factor, Size, 3, 3)) >> 1;

    /// <summary>The root of the mean of the two position variances; at least 1.</summary>
    public long Spread() => Fixed.Sqrt((Matrix.Gram(Factor, Size, 0, 0) + Matrix.Gram(Factor, Size, 1, 1)) >> 1) + 1;

    /// <summary>
    /// The Kalman update, in Potter's square-root form, for a residual of unit variance that is
    /// <paramref name="residualQ8"/> at the mean and changes by the given slopes over the distance <paramref name="run"/>.
    /// </summary>
    public void Condition(long residualQ8, long slopeXQ12, long slopeYQ12, long run)
    {
        int[] factor = Factor;
        long firstQ12 = Fixed.Clamp(((slopeXQ12 * factor[0]) + (slopeYQ12 * factor[Size])) / run, -1 << 29, 1 << 29);
        long secondQ12 = Fixed.Clamp(((slopeXQ12 * factor[1]) + (slopeYQ12 * factor[Size + 1])) / run, -1 << 29, 1 << 29);
        long squareQ24 = (firstQ12 * firstQ12) + (secondQ12 * secondQ12);
        long lengthQ12 = Fixed.Sqrt(squareQ24) + 1;
        long varianceQ24 = squareQ24 + (1 << 24);

        // Along n, the direction that the residual sees: F -= F n n' (1 - 1/sqrt S), and mean -= F n r |f| / S.
        long firstQ24 = (firstQ12 << 24) / lengthQ12;
        long secondQ24 = (secondQ12 << 24) / lengthQ12;
        long shrinkQ24 = (1 << 24) - ((1L << 36) / Fixed.Sqrt(varianceQ24));
        long gainQ24 = Fixed.Clamp((residualQ8 << 28) / (varianceQ24 / lengthQ12), -64 << 24, 64 << 24);
        for (int row = 0; row < Size; row++)
        {
            int at = row * Size;
            long along = ((firstQ24 * factor[at]) + (secondQ24 * factor[at + 1])) >> 24;
            Mean[row] = (int)Fixed.Clamp(Mean[row] - ((along * gainQ24) >> 24), -SensorModel.Far, SensorModel.Far);
            long cut = (along * shrinkQ24) >> 24;
            factor[at] -= (int)((cut * firstQ24) >> 24);
            factor[at + 1] -= (int)((cut * secondQ24) >> 24);
        }
    }

    /// <summary>
    /// Replaces the particles from <paramref name="start"/> up to <paramref name="end"/> by evenly spread draws.
    /// </summary>
    public void Draw(ParticleCloud cloud, int start, int end, SeededRandom random)
    {
        int[] factor = Factor;
        long x0 = factor[0], x1 = factor[1];
        long y0 = factor[4], y1 = factor[5];
        long u0 = factor[8], u1 = factor[9], u2 = factor[10];
        long v0 = factor[12], v1 = factor[13], v2 = factor[14], v3 = factor[15];
        int x = Mean[0], y = Mean[1], u = Mean[2], v = Mean[3];
        int first = random.Next(), second = random.Next(), third = random.Next(), fourth = random.Next();
        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] normalQ12 = Normal.QuantilesQ12;

        // A random walk has no velocities to draw.
        bool moves = (u0 | u1 | u2 | v0 | v1 | v2 | v3) != 0 || u != 0 || v != 0;
        if (!moves)
        {
            Array.Clear(us, start, end - start);
            Array.Clear(vs, start, end - start);
        }

        for (int i = start; i < end; i++)
        {
            // state = mean + F n
            long n0 = normalQ12[(unchecked(first += Lattice.First) >> 24) + 128];
            long n1 = normalQ12[(unchecked(second += Lattice.Second) >> 24) + 128];
            xs[i] = x + (int)(((x0 * n0) + (x1 * n1)) >> 12);
            ys[i] = y + (int)(((y0 * n0) + (y1 * n1)) >> 12);
            if (moves)
            {
                long n2 = normalQ12[(unchecked(third += Lattice.Third) >> 24) + 128];
                long n3 = normalQ12[(unchecked(fourth += Lattice.Fourth) >> 24) + 128];
                us[i] = u + (int)(((u0 * n0) + (u1 * n1) + (u2 * n2)) >> 12);
                vs[i] = v + (int)(((v0 * n0) + (v1 * n1) + (v2 * n2) + (v3 * n3)) >> 12);
            }
        }
    }
}
