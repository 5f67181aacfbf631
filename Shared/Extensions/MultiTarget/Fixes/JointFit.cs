using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>
/// Moves the targets of a hypothesis to where their powers, summed in watts, explain the readings best (Lim 5.5 and 7.1).
/// It takes Newton steps with the Fisher information for the curvature, which is never negative, and shortens a step until
/// the cost falls. With free positions this is maximum likelihood; with predicted ones, an iterated Kalman update.
/// </summary>
internal sealed class JointFit
{
    /// <summary>ln 2^16.</summary>
    public const int LnOneQ16 = 726_817;

    /// <summary>Past three standard deviations a reading is an outlier, and its influence stops growing (Huber).</summary>
    public const int KneeQ16 = 3 << 16;

    /// <summary>A step that should lower the cost by less than a quarter nat is the last, and is not checked.</summary>
    public const int SettledQ16 = 1 << 14;

    /// <summary>
    /// The longest step, in standard deviations of the prior; for a free position, in <see cref="Source.FreeSpread"/>.
    /// </summary>
    public const int LongestStep = 16;
    public const int LongestFreeStep = 1;

    public const int MaxHalvings = 3;

    private const int One = 1 << 16;
    private const int Seen = Source.Seen;
    private const int MaxResidualQ16 = 1 << 28;
    private const int MaxSlopeQ16 = 1 << 26;
    private const int MaxShiftQ16 = 1 << 26;

    // A power this far below the strongest adds nothing. The table has 16 entries a nat.
    private const int FaintQ16 = 11 << 16;

    private readonly PowerReadings _readings;
    private readonly int[] _decayQ16 = new int[(FaintQ16 >> 12) + 1];
    private readonly long[] _informationQ32;
    private readonly long[] _step;
    private readonly long[] _gradientQ32;
    private readonly long[] _slopesQ16;
    private readonly int[] _points;
    private readonly int[] _levelsQ16;

    public JointFit(PowerReadings readings, int maxTargets)
    {
        int size = maxTargets * Seen;
        _readings = readings;
        _informationQ32 = new long[size * size];
        _step = new long[size];
        _gradientQ32 = new long[size];
        _slopesQ16 = new long[size];
        _points = new int[size];
        _levelsQ16 = new int[maxTargets];
        for (int i = 0; i < _decayQ16.Length; i++)
        {
            _decayQ16[i] = (int)Fixed.Exp(One, -i << 12);
        }
    }

    /// <summary>Fits with at most so many steps. Gives the cost before the first.</summary>
    public long Run(Hypothesis fit, int maxSteps)
    {
        int size = fit.Count * Seen;
        long firstQ16 = Evaluate(fit, true);
        for (int steps = 0; size != 0; steps++)
        {
            long decreaseQ16 = Solve(fit, size);
            if (decreaseQ16 < SettledQ16)
            {
                Move(fit, size, 1);
                fit.CostQ16 -= decreaseQ16;
                break;
            }

            if (steps == maxSteps || !TryDescend(fit, size))
            {
                break;
            }
        }

        return firstQ16;
    }

    /// <summary>Sets and gives the cost of a hypothesis as it stands. With slopes, it also prepares a step.</summary>
    public long Evaluate(Hypothesis fit, bool withSlopes)
    {
        PowerReadings readings = _readings;
        long costQ16 = Begin(fit);
        long informationQ8 = (1 << 24) / readings.Config.NoiseQ16;
        fit.Outliers = 0;
        for (int n = 0; n < readings.Count; n++)
        {
            int excessQ16 = readings.LevelQ16[n] - Expect(fit, n, withSlopes ? informationQ8 : 0);
            fit.ExcessQ16[n] = excessQ16;
            long residualQ16 = (excessQ16 * informationQ8) >> 8;
            long sizeQ16 = residualQ16 < 0 ? -residualQ16 : residualQ16;
            long weightQ16 = One;
            if (sizeQ16 > KneeQ16)
            {
                fit.Outliers++;
                costQ16 += (KneeQ16 * (sizeQ16 - (KneeQ16 / 2))) >> 16;
                weightQ16 = ((long)KneeQ16 << 16) / Fixed.Min(sizeQ16, MaxResidualQ16);
                residualQ16 = residualQ16 < 0 ? -KneeQ16 : KneeQ16;
            }
            else
            {
                costQ16 += (sizeQ16 * sizeQ16) >> 17;
            }

            if (withSlopes)
            {
                Gather(fit.Count * Seen, residualQ16, weightQ16);
            }
        }

        return fit.CostQ16 = costQ16;
    }

    /// <summary>Finds the targets' states, and starts the sums with their priors.</summary>
    private long Begin(Hypothesis fit)
    {
        int size = fit.Count * Seen;
        long costQ16 = 0;
        System.Array.Clear(_informationQ32, 0, size * size);
        for (int i = 0; i < size; i++)
        {
            long shiftQ16 = i % Seen != Source.Power && fit.Sources[i / Seen].IsFree ? 0 : fit.ShiftQ16[i];
            _points[i] = fit.At(i / Seen, i % Seen);
            _informationQ32[i * (size + 1)] = 1L << 32;
            _gradientQ32[i] = -shiftQ16 << 16;
            costQ16 += (shiftQ16 * shiftQ16) >> 17;
        }

        return costQ16;
    }

    /// <summary>
    /// The level ln(floor + sum of P / d^a) that a reading should have. Unless the information, 1 over the noise, is 0, this also
    /// finds how many standard deviations each shift moves it by.
    /// </summary>
    private int Expect(Hypothesis fit, int reading, long informationQ8)
    {
        PowerReadings readings = _readings;
        MultiTargetConfig config = readings.Config;
        SensorTable sensors = readings.Sensors;
        int[] points = _points;
        int[] levelsQ16 = _levelsQ16;
        long[] slopesQ16 = _slopesQ16;
        int sensor = readings.Sensor[reading];
        long ageQ8 = readings.AgeQ8[reading];
        long height = sensors.Height[sensor];
        long nearSquare = (long)config.NearField * config.NearField;
        long exponentQ12 = config.ExponentQ12;
        int count = fit.Count;
        int topQ16 = config.FloorQ16;
        for (int k = 0, i = 0; k < count; k++, i += Seen)
        {
            long dx = points[i] - sensors.X[sensor];
            long dy = points[i + 1] - sensors.Y[sensor];
            if (ageQ8 != 0)
            {
                dx -= (ageQ8 * fit.Sources[k].Mean[Source.U]) >> 8;
                dy -= (ageQ8 * fit.Sources[k].Mean[Source.V]) >> 8;
            }

            long square = (dx * dx) + (dy * dy) + (height * height);
            square = square < nearSquare ? nearSquare : square;
            int levelQ16 = (points[i + 2] >> 4) + readings.NearLossQ16 - (int)((exponentQ12 * Fixed.LnQ16(square)) >> 13);
            levelsQ16[k] = levelQ16;
            topQ16 = levelQ16 > topQ16 ? levelQ16 : topQ16;
            if (informationQ8 != 0)
            {
                // The row (-a dx / d^2, -a dy / d^2, 1) times the factor.
                int[] factor = fit.Sources[k].Factor;
                square = (square >> 16) + 1;
                slopesQ16[i] = (factor[10] >> 4) - ((((dx * factor[0]) + (dy * factor[5])) / square * exponentQ12) >> 12);
                slopesQ16[i + 1] = (factor[11] >> 4) - ((dy * factor[6] / square * exponentQ12) >> 12);
                slopesQ16[i + 2] = factor[12] >> 4;
            }
        }

        int sumQ16 = Decay(topQ16 - config.FloorQ16);
        for (int k = 0; k < count; k++)
        {
            sumQ16 += levelsQ16[k] = levelsQ16[k] == topQ16 ? One : Decay(topQ16 - levelsQ16[k]);
        }

        for (int k = 0, i = 0; k < count && informationQ8 != 0; k++)
        {
            long shareQ12 = (levelsQ16[k] * informationQ8 << 4) / sumQ16;
            slopesQ16[i] = (slopesQ16[i++] * shareQ12) >> 12;
            slopesQ16[i] = (slopesQ16[i++] * shareQ12) >> 12;
            slopesQ16[i] = (slopesQ16[i++] * shareQ12) >> 12;
        }

        return sumQ16 == One ? topQ16 : topQ16 + Fixed.LnQ16(sumQ16) - LnOneQ16;
    }

    /// <summary>e^-x in Q16, within 0.0005 of itself plus rounding.</summary>
    private int Decay(int xQ16)
    {
        if (xQ16 >= FaintQ16)
        {
            return 0;
        }

        int upperQ16 = _decayQ16[xQ16 >> 12];
        return upperQ16 - (((upperQ16 - _decayQ16[(xQ16 >> 12) + 1]) * (xQ16 & 4095)) >> 12);
    }

    /// <summary>Adds a reading with slopes j: information += weight j j', gradient += residual j.</summary>
    private void Gather(int size, long residualQ16, long weightQ16)
    {
        long[] slopesQ16 = _slopesQ16;
        long[] informationQ32 = _informationQ32;
        long bits = 0;
        for (int i = 0; i < size; i++)
        {
            bits |= slopesQ16[i] ^ (slopesQ16[i] >> 63);
        }

        // A reading a thousand times narrower than the prior is scaled down, or the sums would overflow.
        for (; bits >= MaxSlopeQ16; bits >>= 1)
        {
            residualQ16 >>= 1;
            for (int i = 0; i < size; i++)
            {
                slopesQ16[i] >>= 1;
            }
        }

        for (int row = 0; row < size; row++)
        {
            long slopeQ16 = slopesQ16[row];
            _gradientQ32[row] += slopeQ16 * residualQ16;
            slopeQ16 = (slopeQ16 * weightQ16) >> 16;
            int index = row * size;
            for (int column = 0; column <= row; column++)
            {
                informationQ32[index + column] += slopeQ16 * slopesQ16[column];
            }
        }
    }

    /// <summary>Finds the next step, and gives the fall in cost that it promises.</summary>
    private long Solve(Hypothesis fit, int size)
    {
        int[] rootQ16 = fit.RootQ16;
        Matrix.Cholesky(_informationQ32, rootQ16, size);
        for (int i = 0; i < size; i++)
        {
            // The prior alone gives this much; only rounding can leave less.
            rootQ16[i * (size + 1)] = (int)Fixed.Max(rootQ16[i * (size + 1)], One);
        }

        System.Array.Copy(_gradientQ32, _step, size);
        long decreaseQ16 = Triangular.Forward(rootQ16, _step, size) >> 17;
        Triangular.Backward(rootQ16, _step, size);
        long overQ16 = One;
        for (int i = 0; i < size; i++)
        {
            overQ16 = Fixed.Max(overQ16, Fixed.Abs(_step[i]) / (fit.Sources[i / Seen].IsFree ? LongestFreeStep : LongestStep));
        }

        for (int i = 0; i < size && overQ16 != One; i++)
        {
            _step[i] = (_step[i] << 16) / overQ16;
        }

        return decreaseQ16;
    }

    /// <summary>
    /// Takes the step, or the first of its halves that lowers the cost. False, with no move made, if none does.
    /// </summary>
    private bool TryDescend(Hypothesis fit, int size)
    {
        long costQ16 = fit.CostQ16;
        for (int halvings = 0; halvings <= MaxHalvings; halvings++)
        {
            Move(fit, size, 1);
            if (Evaluate(fit, true) < costQ16)
            {
                return true;
            }

            Move(fit, size, -1);
            for (int i = 0; i < size; i++)
            {
                _step[i] /= 2;
            }
        }

        Evaluate(fit, false);
        return false;
    }

    private void Move(Hypothesis fit, int size, int direction)
    {
        for (int i = 0; i < size; i++)
        {
            fit.ShiftQ16[i] = Fixed.Clamp(fit.ShiftQ16[i] + (direction * _step[i]), -MaxShiftQ16, MaxShiftQ16);
        }
    }
}
