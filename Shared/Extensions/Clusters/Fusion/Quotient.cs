using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// Multiplies a belief by a leader's posterior over its prediction (Vemula 7.10). Along two directions the two Gaussians both
/// fall apart into independent factors, so the quotient is two scalar readings. Where the posterior is no narrower than the
/// prediction, the quotient is not positive definite; that direction then keeps its pull, but gives almost no certainty.
/// </summary>
internal sealed class Quotient
{
    /// <summary>
    /// How much worse the last quotient fitted the belief than the leader's own prediction, in squared standard deviations.
    /// </summary>
    public long NisQ8;

    /// <summary>The negative logarithm of the integral of the last product, which weighs a mixture's components.</summary>
    public long CostQ8;

    /// <summary>The squared distance of the belief from the last posterior, in the standard deviations of both.</summary>
    public long ApartQ8;

    private const long OneQ16 = 1 << 16;

    // A gain is the share of the prediction's variance that the readings have taken away.
    private const long MinGainQ16 = OneQ16 >> 8;
    private const long WeakGainQ16 = OneQ16 >> 2;
    private const long MaxQ8 = 1 << 24;

    // The last unit vector.
    private long _xQ16;
    private long _yQ16;

    /// <param name="belief">Receives the product.</param>
    /// <param name="posterior">The numerator.</param>
    /// <param name="prediction">The denominator; null for a flat one.</param>
    public void Apply(Gaussian belief, Gaussian2D posterior, Gaussian2D? prediction)
    {
        NisQ8 = 0;
        CostQ8 = 0;
        ApartQ8 = 0;
        Gaussian2D frame = prediction ?? posterior;
        FindAxis(posterior, frame);
        long firstQ16 = _xQ16;
        long secondQ16 = _yQ16;
        for (int axis = 0; axis < 2; axis++)
        {
            // An axis e of the whitened plane is the direction L'^-1 e of the field.
            Normalise((firstQ16 * frame.C) - (secondQ16 * frame.B), secondQ16 * frame.A);
            ApplyAlong(belief, posterior, prediction);
            long turnedQ16 = -secondQ16;
            secondQ16 = firstQ16;
            firstQ16 = turnedQ16;
        }
    }

    private static long Length(long a, long b) => Fixed.Max(Fixed.Sqrt((a * a) + (b * b)), 1);

    /// <summary>The standard deviation along the last unit vector; at least 1.</summary>
    private long SpreadOf(Gaussian2D part) => Length(((part.A * _xQ16) + (part.B * _yQ16)) >> 16, (part.C * _yQ16) >> 16);

    private static long SquareQ8(long miss, long spread)
    {
        long residualQ8 = Fixed.Clamp((miss << 8) / spread, -MaxQ8, MaxQ8);
        return (residualQ8 * residualQ8) >> 8;
    }

    /// <summary>Finds an eigenvector of M M', where M is the posterior's root as seen where the frame is white.</summary>
    private void FindAxis(Gaussian2D posterior, Gaussian2D frame)
    {
        const long MaxQ16 = 1 << 28;
        long aQ16 = Fixed.Min(((long)posterior.A << 16) / frame.A, MaxQ16);
        long bQ16 = Fixed.Clamp((((long)posterior.B << 16) - (aQ16 * frame.B)) / frame.C, -MaxQ16, MaxQ16);
        long cQ16 = Fixed.Min(((long)posterior.C << 16) / frame.C, MaxQ16);

        // This is the cosine and sine of twice the axis's angle; then the angle is halved.
        Normalise((aQ16 * aQ16) - (bQ16 * bQ16) - (cQ16 * cQ16), 2 * aQ16 * bQ16);
        Normalise(_xQ16 >= 0 ? OneQ16 + _xQ16 : _yQ16, _xQ16 >= 0 ? _yQ16 : OneQ16 - _xQ16);
    }

    private void Normalise(long x, long y)
    {
        while (Fixed.Abs(x) + Fixed.Abs(y) > 1 << 30)
        {
            x >>= 6;
            y >>= 6;
        }

        bool isNil = Fixed.Abs(x) + Fixed.Abs(y) < 1 << 8;
        long length = Length(x, y);
        _xQ16 = isNil ? OneQ16 : (x << 16) / length;
        _yQ16 = isNil ? 0 : (y << 16) / length;
    }

    private void ApplyAlong(Gaussian belief, Gaussian2D posterior, Gaussian2D? prediction)
    {
        long xQ16 = _xQ16;
        long yQ16 = _yQ16;
        int[] factor = belief.Factor;
        long believed = Length(((xQ16 * factor[0]) + (yQ16 * factor[4])) >> 16, ((xQ16 * factor[1]) + (yQ16 * factor[5])) >> 16);
        long width = SpreadOf(posterior);

        // The belief's mean less the reading, which without a prediction is the posterior's mean.
        long miss = ((xQ16 * (belief.Mean[0] - posterior.X)) + (yQ16 * (belief.Mean[1] - posterior.Y))) >> 16;
        ApartQ8 += SquareQ8(miss, Length(width, believed));
        if (prediction == null)
        {
            CostQ8 -= Fixed.LnQ16(Units.Span) >> 8;
        }
        else
        {
            // With the gain k, the reading lies 1 / k times as far from the prediction as the posterior does.
            long predicted = SpreadOf(prediction);
            width = Fixed.Min(width, predicted);
            long ratioQ16 = (width << 16) / predicted;
            long gainQ16 = Fixed.Max(OneQ16 - ((ratioQ16 * ratioQ16) >> 16), MinGainQ16);
            if (gainQ16 < WeakGainQ16 && believed > 2 * predicted)
            {
                // The leader saw too little of the plane to say how so weak a pull goes on across the belief.
                return;
            }

            long pull = ((xQ16 * (posterior.X - prediction.X)) + (yQ16 * (posterior.Y - prediction.Y))) >> 16;
            long reading = (pull << 16) / gainQ16;
            miss -= reading - pull;
            width = (width << 16) / Fixed.Sqrt(gainQ16 << 16);
            Score(reading, Length(width, predicted), -1);
        }

        Score(miss, Length(width, believed), 1);
        belief.Condition(Fixed.Clamp((miss << 8) / width, -MaxQ8, MaxQ8), xQ16, yQ16, width << 4);
    }

    /// <summary>Adds or takes away the negative logarithm of a Gaussian density.</summary>
    private void Score(long miss, long spread, int sign)
    {
        long squareQ8 = SquareQ8(miss, spread);
        NisQ8 += sign * squareQ8;
        CostQ8 += sign * ((squareQ8 >> 1) + (Fixed.LnQ16(spread) >> 8));
    }
}
