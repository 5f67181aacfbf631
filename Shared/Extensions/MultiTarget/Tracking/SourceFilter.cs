using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>
/// The two halves of a square-root Kalman filter for each target. Correlations between targets last for one step.
/// </summary>
internal sealed class SourceFilter
{
    private const int Size = Source.Size;
    private const int Seen = Source.Seen;

    private readonly MultiTargetConfig _config;
    private readonly long _noiseVariance;
    private readonly long[] _covariance = new long[Size * Size];
    private readonly long[] _inverseQ24;
    private readonly int[] _shrinkQ24 = new int[Seen * Seen];

    public SourceFilter(MultiTargetConfig config)
    {
        _config = config;
        long noise = ((long)config.Speed * Fixed.Sqrt((1L << 32) - ((long)config.KeepQ16 * config.KeepQ16))) >> 16;
        _noiseVariance = noise * noise;
        _inverseQ24 = new long[config.TargetLimit * Seen * Seen];
    }

    /// <summary>Moves a belief on by a step: u' = keep u + noise n, x' = x + (u + u') / 2, and the power drifts.</summary>
    public void Predict(Source source)
    {
        int[] factor = source.Factor;
        long[] covariance = _covariance;
        for (int axis = 0; axis < 2; axis++)
        {
            Advance(source.Mean, Source.X + axis, Source.U + axis);
            for (int column = 0; column < Size; column++)
            {
                Advance(factor, ((Source.X + axis) * Size) + column, ((Source.U + axis) * Size) + column);
            }
        }

        for (int row = 0; row < Size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                covariance[(row * Size) + column] = Matrix.Gram(factor, Size, row, column);
            }
        }

        for (int axis = 0; axis < 2; axis++)
        {
            covariance[(Source.X + axis) * (Size + 1)] += (_noiseVariance >> 2) + (Units.Finest * Units.Finest);
            covariance[((Source.U + axis) * Size) + Source.X + axis] += _noiseVariance >> 1;
            covariance[(Source.U + axis) * (Size + 1)] += _noiseVariance;
        }

        covariance[Source.Power * (Size + 1)] += (long)_config.PowerDriftQ20 * _config.PowerDriftQ20;
        Matrix.Cholesky(covariance, factor, Size);
    }

    /// <summary>Makes a fitted hypothesis the belief about each of its targets.</summary>
    public void Adopt(Hypothesis fit)
    {
        for (int k = 0; k < fit.Count; k++)
        {
            Source source = fit.Sources[k];
            for (int entry = 0; entry < Size; entry++)
            {
                source.Mean[entry] = fit.At(k, entry);
            }

            FindShrink(fit.RootQ16, fit.Count * Seen, k * Seen);
            int[] factor = source.Factor;
            for (int row = 0; row < Size * Size; row += Size)
            {
                for (int column = 0; column < Seen; column++)
                {
                    long sum = 0;
                    for (int i = column; i < Seen; i++)
                    {
                        sum += (long)factor[row + i] * _shrinkQ24[(i * Seen) + column];
                    }

                    factor[row + column] = (int)(sum >> 24);
                }
            }

            source.IsFree = false;
        }
    }

    private void Advance(int[] values, int position, int velocity)
    {
        int kept = (int)(((long)values[velocity] * _config.KeepQ16) >> 16);
        values[position] += (values[velocity] + kept) >> 1;
        values[velocity] = kept;
    }

    /// <summary>The Cholesky factor of one target's block of (R R')^-1, from its three columns of R^-1.</summary>
    private void FindShrink(int[] rootQ16, int size, int first)
    {
        long[] inverseQ24 = _inverseQ24;
        System.Array.Clear(_covariance, 0, Seen * Seen);
        for (int row = first; row < size; row++)
        {
            for (int column = 0; column < Seen; column++)
            {
                long sum = row == first + column ? 1L << 40 : 0;
                for (int k = first; k < row; k++)
                {
                    sum -= rootQ16[(row * size) + k] * inverseQ24[(k * Seen) + column];
                }

                sum = inverseQ24[(row * Seen) + column] = Fixed.Clamp(sum / rootQ16[row * (size + 1)], -1 << 24, 1 << 24);
                for (int other = 0; other <= column; other++)
                {
                    _covariance[(column * Seen) + other] += sum * inverseQ24[(row * Seen) + other];
                }
            }
        }

        Matrix.Cholesky(_covariance, _shrinkQ24, Seen);
    }
}
