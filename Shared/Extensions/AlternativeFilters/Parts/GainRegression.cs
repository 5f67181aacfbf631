using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// Carries an unknown gain over from a cloud to a fresh one, with its dependence on the position: a stronger target further off
/// reads much the same. Drawn alone, the gain would lose that, and both would seem better known than they are.
/// </summary>
internal sealed class GainRegression
{
    private const int MaxQ12 = 8 << 12;

    // The fractional part of the root of 11 spreads the draws evenly, and keeps out of step with those of the state.
    private const int Stride = 1359893119;

    private readonly Unknown _gain;
    private readonly ParticleCloud _cloud;
    private readonly Gaussian _belief;

    // The gain's change over one standard deviation of each of the position's two independent parts.
    private long _first;
    private long _second;

    /// <summary><paramref name="belief"/> is the triangular fit to the old cloud, from which the new one is drawn.</summary>
    public GainRegression(Unknown gain, ParticleCloud cloud, Gaussian belief)
    {
        _gain = gain;
        _cloud = cloud;
        _belief = belief;
    }

    /// <summary>Call it on the weighted cloud.</summary>
    public void Fit()
    {
        int[] xs = _cloud.X, ys = _cloud.Y, negLogs = _cloud.NegLogWeight, values = _gain.Values, weights = ParticleCloud.Weights;
        int x = _belief.Mean[0], y = _belief.Mean[1], mean = _gain.Mean, min = _cloud.MinNegLogWeight;
        long total = 0, sumX = 0, sumY = 0;
        for (int i = 0; i < xs.Length; i++)
        {
            int negLog = negLogs[i] - min;
            if (negLog < ParticleCloud.NegLogLimit)
            {
                long weight = weights[negLog >> ParticleCloud.NegLogShift] >> 8;
                long moment = (weight * (values[i] - mean)) >> 8;
                total += weight;
                sumX += moment * (xs[i] - x);
                sumY += moment * (ys[i] - y);
            }
        }

        // F a = the covariance of the position with the gain
        int[] factor = _belief.Factor;
        long max = _gain.Spread;
        _first = Fixed.Clamp(((sumX / total) << 8) / (factor[0] + 1), -max, max);
        max = Fixed.Sqrt((max * max) - (_first * _first));
        _second = Fixed.Clamp(
            (((sumY / total) << 8) - (factor[Gaussian.Size] * _first)) / (factor[Gaussian.Size + 1] + 1), -max, max);
    }

    /// <summary>Call it on the fresh cloud.</summary>
    public void Draw(SeededRandom random)
    {
        int[] xs = _cloud.X, ys = _cloud.Y, values = _gain.Values, factor = _belief.Factor, normalQ12 = Normal.QuantilesQ12;
        int x = _belief.Mean[0], y = _belief.Mean[1], mean = _gain.Mean;
        long first = _first, second = _second, spread = _gain.Spread;
        long rest = Fixed.Sqrt((spread * spread) - (first * first) - (second * second));
        long xx = factor[0] + 1, yx = factor[Gaussian.Size], yy = factor[Gaussian.Size + 1] + 1;
        int draw = random.Next();
        for (int i = 0; i < values.Length; i++)
        {
            // gain = mean + a' F^-1 (p - its mean) + rest n
            long firstQ12 = ((long)(xs[i] - x) << 12) / xx;
            long secondQ12 = (((long)(ys[i] - y) << 12) - (yx * firstQ12)) / yy;
            secondQ12 = secondQ12 > MaxQ12 ? MaxQ12 : secondQ12 < -MaxQ12 ? -MaxQ12 : secondQ12;
            long own = rest * normalQ12[(unchecked(draw += Stride) >> 24) + 128];
            values[i] = mean + (int)(((first * firstQ12) + (second * secondQ12) + own + 2048) >> 12);
        }
    }
}
