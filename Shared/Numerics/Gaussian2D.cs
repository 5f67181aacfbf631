namespace NanoMote.Numerics;

/// <summary>
/// A Gaussian over a position in the plane: its mean, and the Cholesky factor F = [A 0; B C] of its covariance F F'. The setters
/// clamp, so that products of two entries cannot overflow. Code with a coarser unit of length overrides their limits.
/// </summary>
internal class Gaussian2D
{
    public int X;
    public int Y;
    public int A;
    public int B;
    public int C;

    // The width of a tracker's field. A mean may lie that far outside it.
    private const int Span = 1 << 24;

    /// <summary>The largest size of an entry of the factor.</summary>
    protected virtual int MaxEntry => Span;

    public virtual void MoveTo(long x, long y)
    {
        X = (int)Fixed.Clamp(x, -Span, 2 * Span);
        Y = (int)Fixed.Clamp(y, -Span, 2 * Span);
    }

    public virtual void SetFactor(long a, long b, long c)
    {
        A = (int)Fixed.Clamp(a, 1, Span);
        B = (int)Fixed.Clamp(b, -Span, Span);
        C = (int)Fixed.Clamp(c, 1, Span);
    }

    public void Set(long x, long y, long a, long b, long c)
    {
        MoveTo(x, y);
        SetFactor(a, b, c);
    }

    /// <summary>Factors a covariance. <see cref="A"/> is the root of the first variance, rounded down, plus the margin.</summary>
    public void SetCovariance(long varX, long covXY, long varY, int margin = 0)
    {
        long a = Fixed.Max(Fixed.Sqrt(varX) + margin, 1);
        long b = Fixed.Clamp(covXY / a, -MaxEntry, MaxEntry);
        SetFactor(a, b, Fixed.Sqrt(varY - (b * b)));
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

    /// <summary>Applies the affine map that turns one Gaussian into another.</summary>
    public void Map(Gaussian2D from, Gaussian2D to)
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
}
