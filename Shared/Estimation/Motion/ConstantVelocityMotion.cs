using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Damped constant velocity: each velocity component decays exponentially and is driven by white process noise.
/// </summary>
internal sealed class ConstantVelocityMotion : MotionModel
{
    private readonly long _spread;
    private readonly long _decayQ24;

    /// <param name="spread">The long-run standard deviation of a velocity component.</param>
    /// <param name="decayQ24">A step's length over the velocity's correlation time.</param>
    public ConstantVelocityMotion(int spread, int decayQ24)
        : base((long)spread * spread, 0, true)
    {
        _spread = spread;
        _decayQ24 = decayQ24;
    }

    public override long Advance(ParticleCloud cloud, SeededRandom random, int timeQ8)
    {
        // keep = e^-d, as 1 / (1 + d + d^2/2): exact for short steps, and never negative.
        long decayQ24 = (_decayQ24 * timeQ8) >> 8;
        long keepQ24 = (1L << 48) / ((1 << 24) + decayQ24 + (((decayQ24 >> 6) * (decayQ24 >> 6)) >> 13));
        long noiseQ12 = (_spread * Fixed.Sqrt((1L << 48) - (keepQ24 * keepQ24))) >> 12;
        long time = timeQ8;
        long half = 1 << 23;

        int[] xs = cloud.X;
        int[] ys = cloud.Y;
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] normalQ12 = Normal.QuantilesQ12;
        int stream = random.NextStream();
        int i = cloud.Count;
        while (i != 0)
        {
            // u' = keep u + noise n;  x' = x + t (u + u') / 2
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            long u = us[--i];
            long next = ((keepQ24 * u) + (noiseQ12 * normalQ12[(stream >> 24) + 128]) + half) >> 24;
            us[i] = (int)next;
            xs[i] += (int)(((u + next) * time) >> 9);

            long v = vs[i];
            next = ((keepQ24 * v) + (noiseQ12 * normalQ12[(stream >> 16) & 255]) + half) >> 24;
            vs[i] = (int)next;
            ys[i] += (int)(((v + next) * time) >> 9);
        }

        return (noiseQ12 >> 12) * (noiseQ12 >> 12);
    }

    public override void MeasureVelocity(ParticleCloud cloud, Estimate moments)
    {
        int[] us = cloud.U;
        int[] vs = cloud.V;
        int[] negLogs = cloud.NegLogWeight;
        int[] weights = ParticleCloud.Weights;
        int min = cloud.MinNegLogWeight;
        int nearU = moments.U;
        int nearV = moments.V;
        int cell = (int)(_spread >> 12) + 1;
        long total = 0, sumU = 0, sumV = 0, squares = 0;
        int i = cloud.Count;
        while (i != 0)
        {
            int negLog = negLogs[--i] - min;
            if (negLog < ParticleCloud.NegLogLimit)
            {
                long weight = weights[negLog >> ParticleCloud.NegLogShift] >> 6;
                long du = (us[i] - nearU) / cell;
                long dv = (vs[i] - nearV) / cell;
                total += weight;
                sumU += weight * du;
                sumV += weight * dv;
                squares += weight * ((du * du) + (dv * dv));
            }
        }

        long meanU = sumU / total;
        long meanV = sumV / total;
        moments.U = nearU + (int)(sumU * cell / total);
        moments.V = nearV + (int)(sumV * cell / total);
        moments.VarVelocity = ((((squares / total) - (meanU * meanU) - (meanV * meanV)) >> 1) + 1) * cell * cell;
    }
}
