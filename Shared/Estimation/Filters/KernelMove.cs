using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Takes each particle as the centre of a round Gaussian, its particle kernel, and gives it that Gaussian's Kalman update: it
/// moves towards the readings, and is weighed by a blurred likelihood. The weights stay more even than those of points, so a
/// small cloud follows turns that would deplete it. All particles have one Kalman gain, so the move is one affine map.
/// </summary>
internal sealed class KernelMove(int particles)
{
    /// <summary>A particle in cell (p, q) goes to (Xx p + Xy q + X, Xy p + Yy q + Y).</summary>
    public long Xx;
    public long Xy;
    public long Yy;
    public long X;
    public long Y;

    // The cloud's variance over a kernel's, s: 2 for a dozen particles, 5 for 64 and 13 for 500.
    private readonly long _share = Fixed.Max(5 * Fixed.Sqrt(particles) / 8, 2);

    /// <summary>Blurs a quadratic that was built about a point and for a spread, and sets the map. Its trace is small.</summary>
    public void Plan(QuadraticLikelihood likelihood, int x, int y, long spread)
    {
        // With the gain G = (I + A / s)^-1:  A becomes G A = s (I - G),  b becomes G b,  and an offset p goes to G p - G b / s.
        const long OneQ24 = 1 << 24;
        long share = _share;
        long xxQ24 = OneQ24 + (likelihood.AxxQ24 / share), xyQ24 = likelihood.AxyQ24 / share;
        long yyQ24 = OneQ24 + (likelihood.AyyQ24 / share);
        long determinantQ24 = ((xxQ24 * yyQ24) - (xyQ24 * xyQ24)) >> 24;
        long gxxQ24 = (yyQ24 << 24) / determinantQ24;
        long gxyQ24 = (-xyQ24 << 24) / determinantQ24;
        long gyyQ24 = (xxQ24 << 24) / determinantQ24;
        long bxQ20 = ((gxxQ24 * likelihood.BxQ20) + (gxyQ24 * likelihood.ByQ20)) >> 24;
        long byQ20 = ((gxyQ24 * likelihood.BxQ20) + (gyyQ24 * likelihood.ByQ20)) >> 24;
        likelihood.AxxQ24 = (OneQ24 - gxxQ24) * share;
        likelihood.AxyQ24 = -gxyQ24 * share;
        likelihood.AyyQ24 = (OneQ24 - gyyQ24) * share;
        likelihood.BxQ20 = bxQ20;
        likelihood.ByQ20 = byQ20;

        // Rounding only ever lessens the move, so a cloud of tiny cells cannot collapse.
        long cell = WeightUpdate.CellOf(spread);
        long xx = Xx = ((cell * gxxQ24) + OneQ24 - 1) >> 24;
        long xy = Xy = cell * gxyQ24 / OneQ24;
        long yy = Yy = ((cell * gyyQ24) + OneQ24 - 1) >> 24;
        long p = x / cell, q = y / cell;
        X = ((cell - xx) * p) - (xy * q) + (xx >> 1) - ((spread * bxQ20 / share) >> 20);
        Y = ((cell - yy) * q) - (xy * p) + (yy >> 1) - ((spread * byQ20 / share) >> 20);
    }

    /// <summary>Turns the moments of the particles where they stood into those of the kernels where they are.</summary>
    public void Apply(Estimate moments, long spread)
    {
        long cell = WeightUpdate.CellOf(spread);
        long xx = Xx, xy = Xy, yy = Yy;
        long x = moments.X, y = moments.Y;
        moments.X = (int)((((xx * x) + (xy * y)) / cell) + X);
        moments.Y = (int)((((xy * x) + (yy * y)) / cell) + Y);

        // G C G + G spread^2 / s, where G is the map over the cell.
        long area = cell * cell;
        long varX = moments.VarX / area, covXY = moments.CovXY / area, varY = moments.VarY / area;
        long kernel = spread * spread / (_share * cell);
        long alongX = (xx * varX) + (xy * covXY) + kernel;
        long acrossX = (xx * covXY) + (xy * varY);
        moments.VarX = (xx * alongX) + (xy * acrossX);
        moments.CovXY = (xy * alongX) + (yy * acrossX);
        moments.VarY = (xy * ((xy * varX) + (yy * covXY))) + (yy * ((xy * covXY) + (yy * varY) + kernel));
    }
}
