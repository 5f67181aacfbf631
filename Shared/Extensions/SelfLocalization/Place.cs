using NanoMote.Numerics;

namespace NanoMote.SelfLocalization;

/// <summary>What a mote knows of where it is. The numbers are on the air.</summary>
internal enum PlaceStatus
{
    /// <summary>Fewer than three of its links lead to motes with a place.</summary>
    TooFewLinks,

    /// <summary>Its links fit a mirror image as well, as they do when the beacons are in a line.</summary>
    Ambiguous,
    Placed,
    Beacon,
}

/// <summary>
/// A Gaussian position, with covariance F F' for F = [A 0; B C]. It means nothing below <see cref="PlaceStatus.Placed"/>.
/// </summary>
internal class Place
{
    public PlaceStatus Status;
    public int X;
    public int Y;
    public int A;
    public int B;
    public int C;

    /// <summary>What the mote adds to the measure of each of its links.</summary>
    public int Gain;

    /// <summary>
    /// A beacon's stated standard deviation. For another mote, that of the error which it shares with all around it.
    /// </summary>
    public int Doubt;

    public void CopyFrom(Place other)
    {
        Status = other.Status;
        X = other.X;
        Y = other.Y;
        A = other.A;
        B = other.B;
        C = other.C;
        Gain = other.Gain;
        Doubt = other.Doubt;
    }

    public void MoveTo(long x, long y)
    {
        X = (int)Fixed.Clamp(x, -LocatorConfig.Far, LocatorConfig.Far);
        Y = (int)Fixed.Clamp(y, -LocatorConfig.Far, LocatorConfig.Far);
    }

    public void SetCovariance(long varX, long covXY, long varY)
    {
        long a = Fixed.Max(Fixed.Sqrt(varX), 1);
        long b = Fixed.Clamp(covXY / a, -LocatorConfig.Far, LocatorConfig.Far);
        SetFactor(a, b, Fixed.Sqrt(varY - (b * b)));
    }

    public void SetFactor(long a, long b, long c)
    {
        A = (int)Fixed.Clamp(a, LocatorConfig.Finest, LocatorConfig.Far);
        B = (int)Fixed.Clamp(b, -LocatorConfig.Far, LocatorConfig.Far);
        C = (int)Fixed.Clamp(c, LocatorConfig.Finest, LocatorConfig.Far);
    }

    /// <summary>Adds the variance of an error along a vector, times a share.</summary>
    public void AddError(long x, long y, long shareQ12) => SetCovariance(
        ((long)A * A) + ((x * x * shareQ12) >> 12),
        ((long)A * B) + ((x * y * shareQ12) >> 12),
        ((long)B * B) + ((long)C * C) + ((y * y * shareQ12) >> 12));

    /// <summary>Multiplies the standard deviations.</summary>
    public void Widen(long factorQ8) => SetFactor((A * factorQ8) >> 8, (B * factorQ8) >> 8, (C * factorQ8) >> 8);

    /// <summary>The standard deviation in a direction, with <paramref name="more"/> added in quadrature.</summary>
    public long Along(long xQ14, long yQ14, long more) => Fixed.Hypot(((A * xQ14) + (B * yQ14)) >> 14, (C * yQ14) >> 14, more);

    /// <summary>The root of the mean of the two variances.</summary>
    public long Spread() => (Fixed.Hypot(A, B, C) * 181) >> 8;
}
