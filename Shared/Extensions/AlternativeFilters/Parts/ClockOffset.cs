using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// How much earlier a sensor measures than it says, from 0 to 1 step. Its values are drawn from a beta density (Vemula 9.3.1),
/// or from Liu and West's kernels, turned back at the bounds (9.3.2).
/// </summary>
internal sealed class ClockOffset : Unknown
{
    // The standard deviation of the uniform prior.
    private const int UniformSpread = 18919;

    private readonly bool _isBeta;

    /// <summary><paramref name="keepQ12"/> is as for <see cref="Unknown"/>; 0 chooses the beta density.</summary>
    public ClockOffset(int particles, int keepQ12)
        : base(particles, UniformSpread, keepQ12)
    {
        _isBeta = keepQ12 == 0;
    }

    public override void Renew(SeededRandom random)
    {
        if (_isBeta)
        {
            DrawBeta(random);
            return;
        }

        base.Renew(random);
        int[] values = Values;
        for (int i = 0; i < values.Length; i++)
        {
            int value = values[i];
            values[i] = value < 0 ? -value : value > OneQ16 ? (2 * OneQ16) - value : value;
        }
    }

    protected override int DrawPrior(SeededRandom random)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = random.Next() & (OneQ16 - 1);
        }

        return OneQ16 / 2;
    }

    /// <summary>
    /// A beta draw is g / (g + h) for two gamma draws, and one of shape k is about k (1 - 1/9k + n / 3 sqrt k)^3.
    /// </summary>
    private void DrawBeta(SeededRandom random)
    {
        long mean = Fixed.Clamp(Mean, 64, OneQ16 - 64);
        long sizeQ8 = Fixed.Max((((mean * (OneQ16 - mean)) << 8) / ((long)Spread * Spread)) - 256, 512);
        long firstQ8 = Fixed.Max((sizeQ8 * mean) >> 16, 128);
        long secondQ8 = Fixed.Max(sizeQ8 - firstQ8, 128);
        long firstMiddleQ28 = (1 << 28) - ((1L << 36) / (9 * firstQ8));
        long secondMiddleQ28 = (1 << 28) - ((1L << 36) / (9 * secondQ8));
        long firstSlopeQ16 = (1L << 28) / (3 * Fixed.Sqrt(firstQ8 << 16));
        long secondSlopeQ16 = (1L << 28) / (3 * Fixed.Sqrt(secondQ8 << 16));
        int[] values = Values;
        int[] normalQ12 = Normal.QuantilesQ12;
        int stream = random.NextStream();
        for (int i = 0; i < values.Length; i++)
        {
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            long g = (firstMiddleQ28 + (firstSlopeQ16 * normalQ12[(stream >> 24) + 128])) >> 14;
            long h = (secondMiddleQ28 + (secondSlopeQ16 * normalQ12[(stream >> 16) & 255])) >> 14;
            g = g <= 0 ? 1 : (((g * g * g) >> 26) * firstQ8) + 1;
            h = h <= 0 ? 1 : (((h * h * h) >> 26) * secondQ8) + 1;
            values[i] = (int)((g << 16) / (g + h));
        }
    }
}
