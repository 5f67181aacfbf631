using System;
using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// A Gaussian-sum filter: a bank of small Gaussians, its kernels, each updated by its own extended Kalman filter. Particles drawn
/// from it lie where informative readings put the target (Hlinka IV-B). A kernel has a spread in position only, kept as a 2 by 2
/// square root.
/// </summary>
internal sealed class GaussianSumFilter
{
    /// <summary>The kernels' centres and velocities.</summary>
    public readonly ParticleCloud Centres;

    private readonly int[] _f00;
    private readonly int[] _f01;
    private readonly int[] _f10;
    private readonly int[] _f11;
    private readonly long _bandwidthQ8;

    // The kernels that still have weight are the first _count of _live; their weights are by index in that list.
    private readonly int[] _live;
    private readonly int[] _weights;
    private int _count;

    public GaussianSumFilter(int kernels)
    {
        Centres = new ParticleCloud(kernels);
        _f00 = new int[kernels];
        _f01 = new int[kernels];
        _f10 = new int[kernels];
        _f11 = new int[kernels];
        _live = new int[kernels];
        _weights = new int[kernels];

        // A kernel is M^(-1/4) as wide as what it is drawn from.
        _bandwidthQ8 = Fixed.Exp(256, -Fixed.LnQ16(kernels) / 4);
    }

    /// <summary>Kernel expansion of a mixture: draws from each component, with that component's shape in small.</summary>
    public void Expand(GaussianMixture mixture, SeededRandom random)
    {
        int total = mixture.TotalWeight();
        _count = 0;
        int reached = total >> 1;
        for (int m = 0; m < mixture.Count; m++)
        {
            int end = (reached += mixture.Weights[m] * Centres.Count) / total;
            int[] factor = mixture.Components[m].Factor;
            mixture.Components[m].Draw(Centres, _count, end, random);
            Shape(end, factor[0], factor[Gaussian.Size], factor[Gaussian.Size + 1]);
        }
    }

    /// <summary>
    /// Puts a round kernel on each particle of a cloud with up-to-date velocities, or on as many as there is room for.
    /// </summary>
    public void Expand(ParticleCloud cloud, long spread)
    {
        int count = cloud.Count < Centres.Count ? cloud.Count : Centres.Count;
        Array.Copy(cloud.X, Centres.X, count);
        Array.Copy(cloud.Y, Centres.Y, count);
        Array.Copy(cloud.U, Centres.U, count);
        Array.Copy(cloud.V, Centres.V, count);
        _count = 0;
        Shape(count, spread, 0, spread);
        for (int i = 0; i < count; i++)
        {
            int negLog = cloud.NegLogWeight[i] - cloud.MinNegLogWeight;
            _weights[i] = negLog < ParticleCloud.NegLogLimit ? ParticleCloud.Weights[negLog >> ParticleCloud.NegLogShift] + 1 : 1;
        }
    }

    /// <summary>
    /// Updates every kernel by a reading that puts the target <paramref name="distance"/> from its sensor, give or take
    /// <paramref name="width"/>. False, with nothing changed, if that is beyond the gate of them all.
    /// </summary>
    public bool TryCondition(Measurement reading, long distance, long width)
    {
        int[] xs = Centres.X, ys = Centres.Y, f00s = _f00, f01s = _f01, f10s = _f10, f11s = _f11, live = _live,
            weights = _weights;
        int[] chances = ParticleCloud.Weights;
        int sensorX = reading.X, sensorY = reading.Y;
        long height = reading.Height;
        long max = 1;
        int kept = 0;
        int count = _count;
        for (int index = 0; index < count; index++)
        {
            // With n the direction from the sensor and r the shortfall in distance:  a = F' n,  s^2 = a' a + width^2
            int i = live[index];
            long dx = xs[i] - sensorX, dy = ys[i] - sensorY;
            long f00 = f00s[i], f01 = f01s[i], f10 = f10s[i], f11 = f11s[i];
            long own = Fixed.Hypot(dx, dy, height);
            long a0 = ((f00 * dx) + (f10 * dy)) / own;
            long a1 = ((f01 * dx) + (f11 * dy)) / own;
            long s = Fixed.Hypot(a0, a1, width);
            long zQ8 = ((distance - own) << 8) / s;
            if (zQ8 > SensorModel.GateSigmas << 8 || zQ8 < -SensorModel.GateSigmas << 8)
            {
                continue;
            }

            // Potter's update:  g = F a / s,  centre += g r / s,  F -= g a' / (s + width),  weight *= exp(-r^2 / 2 s^2) / s
            long gx = ((f00 * a0) + (f01 * a1)) / s;
            long gy = ((f10 * a0) + (f11 * a1)) / s;
            xs[i] += (int)((gx * zQ8) >> 8);
            ys[i] += (int)((gy * zQ8) >> 8);
            long sum = s + width;
            f00s[i] = (int)(f00 - (gx * a0 / sum));
            f01s[i] = (int)(f01 - (gx * a1 / sum));
            f10s[i] = (int)(f10 - (gy * a0 / sum));
            f11s[i] = (int)(f11 - (gy * a1 / sum));
            long weight = ((((long)weights[index] * chances[(int)((zQ8 * zQ8) >> 13)]) >> 14) * width / s) + 1;
            max = weight > max ? weight : max;
            weights[kept] = (int)weight;
            live[kept++] = i;
        }

        // The largest weight becomes 2^22 again.
        for (int k = 0; k < kept; k++)
        {
            weights[k] = (int)(((long)weights[k] << 22) / max);
        }

        _count = kept == 0 ? count : kept;
        return kept != 0;
    }

    /// <summary>Sets the position of <paramref name="result"/> to the bank's mean.</summary>
    public void Locate(Estimate result)
    {
        long total = 0, x = 0, y = 0;
        for (int index = 0; index < _count; index++)
        {
            long weight = _weights[index];
            total += weight;
            x += weight * Centres.X[_live[index]];
            y += weight * Centres.Y[_live[index]];
        }

        result.X = (int)(x / total);
        result.Y = (int)(y / total);
    }

    /// <summary>Replaces a cloud by equally weighted draws from the bank, the kernels picked by a systematic comb.</summary>
    public void Draw(ParticleCloud cloud, SeededRandom random)
    {
        int[] weights = _weights;
        long total = 0;
        for (int index = 0; index < _count; index++)
        {
            total += weights[index];
        }

        int[] xs = cloud.X, ys = cloud.Y, us = cloud.U, vs = cloud.V;
        int[] normalQ12 = Normal.QuantilesQ12;
        int first = random.Next(), second = random.Next();
        long teeth = cloud.Count;
        long reached = -random.Below(total);
        int drawn = 0;
        for (int index = 0; index < _count; index++)
        {
            if ((reached += teeth * weights[index]) <= 0)
            {
                continue;
            }

            int i = _live[index];
            int x = Centres.X[i], y = Centres.Y[i], u = Centres.U[i], v = Centres.V[i];
            long f00 = _f00[i], f01 = _f01[i], f10 = _f10[i], f11 = _f11[i];
            do
            {
                long n0 = normalQ12[(unchecked(first += Lattice.Third) >> 24) + 128];
                long n1 = normalQ12[(unchecked(second += Lattice.Fourth) >> 24) + 128];
                xs[drawn] = x + (int)(((f00 * n0) + (f01 * n1)) >> 12);
                ys[drawn] = y + (int)(((f10 * n0) + (f11 * n1)) >> 12);
                us[drawn] = u;
                vs[drawn++] = v;
            }
            while ((reached -= total) > 0);
        }

        cloud.EqualiseWeights();
    }

    /// <summary>
    /// Adds equal kernels up to <paramref name="end"/>, shaped like a Gaussian with this lower triangular root.
    /// </summary>
    private void Shape(int end, long xx, long yx, long yy)
    {
        int f00 = (int)((xx * _bandwidthQ8) >> 8), f10 = (int)((yx * _bandwidthQ8) >> 8), f11 = (int)((yy * _bandwidthQ8) >> 8);
        int[] f00s = _f00, f10s = _f10, f11s = _f11, live = _live, weights = _weights;
        Array.Clear(_f01, _count, end - _count);
        for (int i = _count; i < end; i++)
        {
            f00s[i] = f00;
            f10s[i] = f10;
            f11s[i] = f11;
            live[i] = i;
            weights[i] = 1 << 22;
        }

        _count = end;
    }
}
