using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// A Gaussian over the position alone: its mean, and the root (A 0; B C) of its covariance. On the air it has a grid of about a
/// hundredth of its narrowest spread, because the gateway uses the small difference between two.
/// </summary>
internal sealed class Spot
{
    public int X;
    public int Y;
    public int A;
    public int B;
    public int C;

    private const int Order = 7;
    private const int MaxCodeBits = 15;

    public void Set(Estimate moments)
    {
        long a = Fixed.Sqrt(moments.VarX) + 1;
        long b = Fixed.Clamp(moments.CovXY / a, -Units.Span, Units.Span);
        Set(moments.X, moments.Y, a, b, Fixed.Sqrt(moments.VarY - (b * b)));
    }

    public void Set(long x, long y, long a, long b, long c)
    {
        X = (int)Fixed.Clamp(x, -Units.Span, 2 * Units.Span);
        Y = (int)Fixed.Clamp(y, -Units.Span, 2 * Units.Span);
        A = (int)Fixed.Clamp(a, 1, Units.Span);
        B = (int)Fixed.Clamp(b, -Units.Span, Units.Span);
        C = (int)Fixed.Clamp(c, 1, Units.Span);
    }

    /// <summary>The standard deviation along a unit vector; at least 1.</summary>
    public long SpreadAlong(long xQ16, long yQ16)
    {
        long first = ((A * xQ16) + (B * yQ16)) >> 16;
        long second = (C * yQ16) >> 16;
        return Fixed.Max(Fixed.Sqrt((first * first) + (second * second)), 1);
    }

    /// <summary>Applies the affine map that turns one Gaussian into another.</summary>
    public void Map(Spot from, Spot to)
    {
        const long MaxQ16 = 16 << 16;
        long xxQ16 = Fixed.Min(((long)to.A << 16) / from.A, MaxQ16);
        long yyQ16 = Fixed.Min(((long)to.C << 16) / from.C, MaxQ16);
        long yxQ16 = Fixed.Clamp((((long)to.B << 16) - (yyQ16 * from.B)) / from.A, -MaxQ16 << 8, MaxQ16 << 8);
        long dx = X - from.X;
        long dy = Y - from.Y;
        Set(
            to.X + ((xxQ16 * dx) >> 16), to.Y + (((yxQ16 * dx) + (yyQ16 * dy)) >> 16),
            (xxQ16 * A) >> 16, ((yxQ16 * A) + (yyQ16 * B)) >> 16, (yyQ16 * C) >> 16);
    }

    public void Write(BitWriter bits)
    {
        long widest = Fixed.Max(Fixed.Max(A, C), Fixed.Abs(B));
        int shift = Grid.ShiftFor(Fixed.Max(Fixed.Min(A, C) >> (Order - 1), widest >> (MaxCodeBits - 2)));
        bits.Write(shift, Grid.ShiftBits);
        Grid.WriteCell(bits, Grid.CellOf(X, shift), shift);
        Grid.WriteCell(bits, Grid.CellOf(Y, shift), shift);
        bits.WriteCount(Grid.Round(A, shift), Order);
        bits.WriteSigned(Grid.Round(B, shift), Order);
        bits.WriteCount(Grid.Round(C, shift), Order);
    }

    /// <summary>Any bits give a sound Gaussian; the reader says whether they were well formed.</summary>
    public void Read(BitReader bits)
    {
        int shift = Grid.ReadShift(bits);
        Set(
            Grid.CoordinateOf(Grid.ReadCell(bits, shift), shift), Grid.CoordinateOf(Grid.ReadCell(bits, shift), shift),
            (long)bits.ReadCount(Order, 1 << MaxCodeBits) << shift, (long)bits.ReadSigned(Order, 1 << MaxCodeBits) << shift,
            (long)bits.ReadCount(Order, 1 << MaxCodeBits) << shift);
    }
}
