using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// A constant that is estimated with the track. Each particle holds a value of it. Resampling alone would soon leave only one,
/// so the values are drawn again in each step from a density that keeps their mean and variance.
/// </summary>
internal class Unknown
{
    /// <summary>The unit of the values: a gain's prior spread, or a step.</summary>
    public const int OneQ16 = 1 << 16;

    public readonly int[] Values;
    public int Mean;

    /// <summary>The standard deviation.</summary>
    public int Spread;

    /// <summary>Whether a reading of this step depends on it. If none does, it is left as it is.</summary>
    public bool IsInUse;

    private readonly int _priorSpread;
    private readonly long _keepQ12;
    private readonly long _kernelQ12;

    /// <summary>
    /// <paramref name="keepQ12"/> is the part of its distance from the mean that a value keeps: Liu and West's a (Vemula 9.6), or
    /// 0 for a fresh draw (6.26).
    /// </summary>
    public Unknown(int particles, int priorSpread, int keepQ12)
    {
        Values = new int[particles];
        _priorSpread = priorSpread;
        _keepQ12 = keepQ12;
        _kernelQ12 = Fixed.Sqrt((1 << 24) - (keepQ12 * keepQ12));
    }

    /// <summary>Forgets what the readings have said.</summary>
    public void Reset(SeededRandom random)
    {
        Spread = _priorSpread;
        Mean = DrawPrior(random);
    }

    /// <summary>Draws the values again. The particles' weights must be equal.</summary>
    public virtual void Renew(SeededRandom random)
    {
        int[] values = Values;
        int[] normalQ12 = Normal.QuantilesQ12;
        long kernel = (_kernelQ12 * Spread) >> 12;
        int stream = random.NextStream();
        for (int i = 0; i < values.Length; i++)
        {
            stream = unchecked(stream * SeededRandom.StreamMultiplier);
            values[i] = Mean + (int)(((_keepQ12 * (values[i] - Mean)) + (kernel * normalQ12[(stream >> 24) + 128]) + 2048) >> 12);
        }
    }

    /// <summary>
    /// Finds the mean and spread, given negative log weights whose least is 0, and their effective sample size.
    /// </summary>
    public void Measure(int[] negLogs, int effective)
    {
        int[] values = Values;
        int[] weights = ParticleCloud.Weights;
        long total = 0, sum = 0, squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (negLogs[i] < ParticleCloud.NegLogLimit)
            {
                // Offsets are in fours, so that their squares can be summed.
                long weight = weights[negLogs[i] >> ParticleCloud.NegLogShift] >> 8;
                long offset = (values[i] - Mean) >> 2;
                total += weight;
                sum += weight * offset;
                squares += weight * offset * offset;
            }
        }

        // A sample of n has (n - 1) / n of the variance, and resampling loses as much again, which would compound.
        // Nor may one step more than halve the spread.
        long meanQ4 = (sum << 4) / total;
        long varianceQ8 = ((squares / total) << 8) - (meanQ4 * meanQ4);
        long spread = (Fixed.Sqrt(varianceQ8 + (2 * varianceQ8 / Fixed.Max(effective - 1, 1))) + 2) >> 2;
        Mean = (int)Fixed.Clamp(Mean + (meanQ4 >> 2) + 2, -8 * OneQ16, 8 * OneQ16);
        Spread = (int)Fixed.Clamp(spread, Fixed.Max(Spread / 2, (_priorSpread >> 7) + 1), _priorSpread);
    }

    /// <summary>Draws the values from the prior, and gives its mean.</summary>
    protected virtual int DrawPrior(SeededRandom random)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = (int)(((long)_priorSpread * random.NextNormalQ12()) >> 12);
        }

        return 0;
    }
}
