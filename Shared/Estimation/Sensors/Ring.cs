using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// A residual that depends on the distance d from a sensor, in a form that needs no root: r = limit - drop / (d^2 + lift). At a
/// pivot distance it matches the value, slope and bend of the true residual. The bend is 0 for a residual that follows d, 1/2 for
/// one that follows ln d and 1 for 1/d.
/// </summary>
internal sealed class Ring
{
    public long LimitQ8;

    /// <summary>The drop, for a denominator that has been divided by <see cref="Scale"/>.</summary>
    public long DropQ8;

    /// <summary>The lift, with the square of the sensor's height.</summary>
    public long Lift;

    public long Scale;

    /// <summary>Matches a residual and its bend at the pivot. The width is the change of distance that adds 1 to it.</summary>
    public void Set(long height, long pivot, long residualQ8, long width, long bendQ8)
    {
        // With k = (1 + 2 bend) / 4, the bend in d^2:  r = r(a) + (a / (2 width k)) (1 - (a^2 / k) / (d^2 + a^2 (1 - k) / k))
        long kQ8 = 64 + (bendQ8 >> 1);
        long square = pivot * pivot;
        long riseQ8 = Fixed.Min((pivot << 15) / (width * kQ8), 1 << 26);
        Scale = (square >> 30) + 1;
        LimitQ8 = residualQ8 + riseQ8;
        DropQ8 = riseQ8 * ((square << 8) / kQ8 / Scale);
        Lift = (square * (256 - kQ8) / kQ8) + (height * height) + 1;
    }
}
