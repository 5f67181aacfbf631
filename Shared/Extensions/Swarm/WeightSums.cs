using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Swarm;

/// <summary>The gateway's sums over the weights posted in a step. They replace Ing's reflected light.</summary>
internal sealed class WeightSums
{
    private const int Total = 0;
    private const int SumX = 1;
    private const int SumY = 2;
    private const int SumXX = 3;
    private const int SumXY = 4;
    private const int SumYY = 5;
    private const int SumCos = 6;
    private const int SumSin = 7;

    // A weight is held with so many more bits than its post has, so that small ones survive the shift to a common exponent.
    private const int SpareBits = 6;
    private const int Log2EQ16 = 94548;

    private readonly ScaledSums _sums = new(8);

    public bool IsEmpty => _sums.Values[Total] == 0;

    /// <summary>The binary logarithm of the total weight.</summary>
    public long Log2TotalQ16 => ((long)_sums.Exponent << 16) + (((long)Fixed.LnQ16(_sums.Values[Total]) * Log2EQ16) >> 16);

    public void Clear() => _sums.Clear();

    /// <summary>Adds the weights of a mote at an offset from the call's centre.</summary>
    public void Add(Post post, long dx, long dy)
    {
        int[] cos = Particle.CosQ8;
        long weight = 0;
        long cosQ8 = 0;
        long sinQ8 = 0;
        for (int heading = 0; heading < SwarmConfig.Headings; heading++)
        {
            int part = post.Mantissas[heading] << SpareBits;
            weight += part;
            cosQ8 += part * cos[heading];
            sinQ8 += part * cos[heading + Particle.Sine];
        }

        int shift = _sums.Align(post.Exponent - SpareBits);
        long[] sums = _sums.Values;
        weight >>= shift;
        sums[Total] += weight;
        sums[SumX] += weight * dx;
        sums[SumY] += weight * dy;
        sums[SumXX] += weight * dx * dx;
        sums[SumXY] += weight * dx * dy;
        sums[SumYY] += weight * dy * dy;
        sums[SumCos] += cosQ8 >> shift;
        sums[SumSin] += sinQ8 >> shift;
    }

    /// <summary>The mean and covariance in the filter's units, if any weight has been added.</summary>
    public void Summarise(Call call, SwarmConfig config, Estimate estimate)
    {
        const int Shift = SwarmConfig.CellShift;
        long[] sums = _sums.Values;
        long total = sums[Total];
        long dx = sums[SumX] / total;
        long dy = sums[SumY] / total;

        // The target may be anywhere around a mote, so half the scatter's variance, scatter^2 / 12, is added to each axis.
        long ground = ((long)config.Scatter * config.Scatter / 24) + 1;
        estimate.X = (int)(call.X + dx) << Shift;
        estimate.Y = (int)(call.Y + dy) << Shift;
        estimate.U = (int)(sums[SumCos] / total * config.Stride);
        estimate.V = (int)(sums[SumSin] / total * config.Stride);
        estimate.VarX = ((sums[SumXX] / total) - (dx * dx) + ground) << (2 * Shift);
        estimate.CovXY = ((sums[SumXY] / total) - (dx * dy)) << (2 * Shift);
        estimate.VarY = ((sums[SumYY] / total) - (dy * dy) + ground) << (2 * Shift);
    }
}
