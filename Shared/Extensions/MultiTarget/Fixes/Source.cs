using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>
/// A Gaussian belief about one target: x, y, its power in Q20, and its velocity. What a reading depends on comes first, so
/// three columns of the triangular factor reach all that a reading can change.
/// </summary>
internal sealed class Source
{
    public const int X = 0;
    public const int Y = 1;
    public const int Power = 2;
    public const int U = 3;
    public const int V = 4;
    public const int Size = 5;

    /// <summary>The entries that a reading depends on.</summary>
    public const int Seen = 3;

    /// <summary>The position's scale while it is free, which only damps the steps of a fit.</summary>
    public const int FreeSpread = Units.Span / 8;

    public const int MaxPowerQ20 = 20 << 20;

    public readonly int[] Mean = new int[Size];

    /// <summary>The lower triangular L with L L' the covariance, row by row.</summary>
    public readonly int[] Factor = new int[Size * Size];

    /// <summary>Whether nothing is known of the position, so that its mean is only where a fit starts.</summary>
    public bool IsFree;

    /// <summary>The power that such a fit starts from.</summary>
    public int StartPowerQ20;

    /// <summary>The track's number, or 0 while it is tentative.</summary>
    public int Id;

    /// <summary>The track score: the log-likelihood ratio of a target being there to none.</summary>
    public long ScoreQ16;

    /// <summary>Forgets all but where to start looking.</summary>
    public void Free(int x, int y, int powerQ20, MultiTargetConfig config)
    {
        System.Array.Clear(Mean, 0, Size);
        System.Array.Clear(Factor, 0, Size * Size);
        Mean[X] = x;
        Mean[Y] = y;
        Factor[X * (Size + 1)] = Factor[Y * (Size + 1)] = FreeSpread;
        Factor[Power * (Size + 1)] = config.PowerSpreadQ20;
        Factor[U * (Size + 1)] = Factor[V * (Size + 1)] = config.Speed;
        StartPowerQ20 = powerQ20;
        IsFree = true;
    }

    /// <summary>
    /// An entry of the state that lies so many standard deviations, from <paramref name="first"/> on, off the mean.
    /// </summary>
    public int At(int entry, long[] shiftQ16, int first)
    {
        int[] factor = Factor;
        int row = entry * Size;
        long value = Mean[entry] + (((factor[row] * shiftQ16[first]) + (factor[row + 1] * shiftQ16[first + 1])
            + (factor[row + 2] * shiftQ16[first + 2])) >> 16);
        return (int)(entry < Power ? Fixed.Clamp(value, -Units.Span, 2 * Units.Span)
            : entry == Power ? Fixed.Clamp(value, -MaxPowerQ20, MaxPowerQ20)
            : Fixed.Clamp(value, -Units.Fastest, Units.Fastest));
    }
}
