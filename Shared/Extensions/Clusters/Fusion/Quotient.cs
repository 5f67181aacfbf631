using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// Multiplies a belief by a leader's posterior over its prediction (Vemula 7.10). Along two directions both Gaussians split into
/// independent factors, so the quotient is two scalar readings. Where the posterior is no narrower than the prediction, the
/// quotient is not positive definite; along that direction it then moves the mean, but hardly narrows the belief.
/// </summary>
internal sealed class Quotient
{
    /// <summary>The last quotient's NIS against the belief, less that against the leader's own prediction.</summary>
    public long NisQ8;

    /// <summary>The negative logarithm of the integral of the last product, which weighs a mixture's components.</summary>
    public long NegLogEvidenceQ8;

    /// <summary>The squared Mahalanobis distance of the belief from the last posterior, under their summed covariance.</summary>
    public long MahalanobisQ8;

    private const long OneQ16 = 1 << 16;

    private const long MaxQ8 = 1 << 24;

    // The last unit vector.
    private long _xQ16;
    private long _yQ16;

    /// <summary>Multiplies the belief in place. A null prediction is a flat one.</summary>
    public void Apply(Gaussian belief, Gaussian2D posterior, Gaussian2D? prediction)
    {
        NisQ8 = 0;
        NegLogEvidenceQ8 = 0;
        MahalanobisQ8 = 0;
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

    private static long SquareQ8(long innovation, long spread)
    {
        long residualQ8 = Fixed.Clamp((innovation << 8) / spread, -MaxQ8, MaxQ8);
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
        long innovation = ((xQ16 * (belief.Mean[0] - posterior.X)) + (yQ16 * (belief.Mean[1] - posterior.Y))) >> 16;
        MahalanobisQ8 += SquareQ8(innovation, Length(width, believed));
        if (prediction == null)
        {
            NegLogEvidenceQ8 -= Fixed.LnQ16(Units.Span) >> 8;
        }
        else
        {
            // With the gain k, the reading lies 1 / k times as far from the prediction as the posterior does.
            long predicted = SpreadOf(prediction);
            width = Fixed.Min(width, predicted);
            long ratioQ16 = (width << 16) / predicted;
            long gainQ16 = Fixed.Max(OneQ16 - ((ratioQ16 * ratioQ16) >> 16), FusionTuning.MinGainQ16);
            if (gainQ16 < FusionTuning.WeakGainQ16 && believed > 2 * predicted)
            {
                // The leader's cloud covered too little of the belief to extrapolate so weak a reading across it.
                return;
            }

            long shift = ((xQ16 * (posterior.X - prediction.X)) + (yQ16 * (posterior.Y - prediction.Y))) >> 16;
            long reading = (shift << 16) / gainQ16;
            innovation -= reading - shift;
            width = (width << 16) / Fixed.Sqrt(gainQ16 << 16);
            Score(reading, Length(width, predicted), -1);
        }

        Score(innovation, Length(width, believed), 1);
        belief.Condition(Fixed.Clamp((innovation << 8) / width, -MaxQ8, MaxQ8), xQ16, yQ16, width << 4);
    }

    /// <summary>Adds or takes away the negative logarithm of a Gaussian density.</summary>
    private void Score(long innovation, long spread, int sign)
    {
        long squareQ8 = SquareQ8(innovation, spread);
        NisQ8 += sign * squareQ8;
        NegLogEvidenceQ8 += sign * ((squareQ8 >> 1) + (Fixed.LnQ16(spread) >> 8));
    }
}
