using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>
/// Positions in closed form from the strongest readings. Each reading puts the target on a sphere; less the strongest one's,
/// those equations are linear in the position (Lim 5.4) and in the common factor that an unknown power leaves (Lim 6.4).
/// </summary>
internal sealed class ClosedFix(PowerReadings readings)
{
    /// <summary>The readings of a ratio fix. Lim takes four, but four on a circle fit two positions.</summary>
    public const int MaxUsed = 7;

    public int X;
    public int Y;

    private const int One = 1 << 20;
    private const int MaxQ16 = 16 << 16;
    private const int Unused = int.MinValue;

    // A column that the others explain to within this part of its length leaves the equations singular.
    private const int SingularShift = 5;

    private readonly PowerReadings _readings = readings;
    private readonly int[] _levelsQ16 = new int[readings.Sensor.Length];
    private readonly int[] _ranks = new int[readings.Sensor.Length];
    private readonly int[] _used = new int[MaxUsed];
    private readonly long[] _normal = new long[4];
    private readonly long[] _solution = new long[2];
    private readonly int[] _root = new int[4];

    // The sums of k's column times those of x and y.
    private readonly long[] _lean = new long[2];
    private int _count;

    /// <summary>
    /// Takes from each reading, in watts, what an evaluated hypothesis explains (Lim 7.4.2), and chooses the strongest of
    /// what stands out of the noise. Gives how many it chose.
    /// </summary>
    public int Cancel(Hypothesis known)
    {
        PowerReadings readings = _readings;
        for (int n = 0; n < readings.Count; n++)
        {
            int excessQ16 = known.ExcessQ16[n];
            _ranks[n] = _levelsQ16[n] = excessQ16 <= readings.Config.NoiseQ16 ? Unused
                : excessQ16 > 12 << 16 ? readings.LevelQ16[n]
                : readings.LevelQ16[n] + Fixed.LnQ16((1 << 16) - Fixed.Exp(1 << 16, -excessQ16)) - JointFit.LnOneQ16;
        }

        _count = 0;
        if (TryChoose())
        {
            // Far from the strongest sensor, a strong reading is more likely another target's.
            int first = readings.Sensor[_used[0]];
            for (int n = 0; n < readings.Count; n++)
            {
                _ranks[n] -=
                    _ranks[n] == Unused ? 0 : readings.LossQ16(n, readings.Sensors.X[first], readings.Sensors.Y[first]) / 2;
            }

            while (_count < MaxUsed && TryChoose())
            {
            }
        }

        return _count;
    }

    /// <summary>The position of a target of the nominal power, from three readings, or more if those are in a line.</summary>
    public bool TryLeastSquares()
    {
        for (int count = 3; count <= _count; count++)
        {
            if (TrySolve(count, false))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The position of a target of any power. False if the sensors are too few, or in a line.</summary>
    public bool TryRatios() => _count >= 4 && TrySolve(_count, true);

    /// <summary>
    /// The chosen sensors' mean position, weighted by power. It is rough, but never far off. One must be chosen.
    /// </summary>
    public void Centre()
    {
        long total = 0, x = 0, y = 0;
        for (int i = 0; i < _count; i++)
        {
            long weight = NearnessQ20(i, 0);
            total += weight;
            x += weight * _readings.Sensors.X[_readings.Sensor[_used[i]]];
            y += weight * _readings.Sensors.Y[_readings.Sensor[_used[i]]];
        }

        X = (int)(x / total);
        Y = (int)(y / total);
    }

    /// <summary>The most likely power of a target at the last position, from the chosen readings (Lim 7.10).</summary>
    public int PowerQ20()
    {
        long sumQ16 = 0;
        for (int i = 0; i < _count; i++)
        {
            sumQ16 += _levelsQ16[_used[i]] + _readings.LossQ16(_used[i], X, Y);
        }

        return (int)Fixed.Clamp((sumQ16 << 4) / _count, -Source.MaxPowerQ20, Source.MaxPowerQ20);
    }

    private bool TryChoose()
    {
        int[] ranks = _ranks;
        int best = 0;
        for (int n = _readings.Count - 1; n > 0; n--)
        {
            best = ranks[n] > ranks[best] ? n : best;
        }

        if (_readings.Count == 0 || ranks[best] == Unused)
        {
            return false;
        }

        ranks[best] = Unused;
        _used[_count++] = best;
        return true;
    }

    /// <summary>The square of another chosen reading's distance over that of this one, whatever the power; at most 4.</summary>
    private long NearnessQ20(int reading, int other)
    {
        long logQ16 = ((long)(_levelsQ16[_used[reading]] - _levelsQ16[_used[other]]) << 13) / _readings.Config.ExponentQ12;
        return Fixed.Min(Fixed.Exp(One, (int)Fixed.Clamp(logQ16, -20 << 16, 2 << 16)), 4 * One);
    }

    /// <summary>The squared distance of a target of the nominal power.</summary>
    private long NominalSquare(int reading)
    {
        long logQ16 = ((long)-_levelsQ16[_used[reading]] << 12) / _readings.Config.ExponentQ12;
        long distance = Fixed.Min(Fixed.Exp(_readings.Config.NearField, (int)Fixed.Clamp(logQ16, 0, 20 << 16)), SensorModel.Far);
        return distance * distance;
    }

    /// <summary>
    /// With the strongest sensor as the origin, each other one at r gives 2 r.l + k (d^2 - d0^2) = r^2 + h^2 - h0^2, where
    /// d is the distance at the nominal power. A ratio fix also finds k, and divides each equation by d^2, as its
    /// error grows with that.
    /// </summary>
    private bool TrySolve(int count, bool isRatio)
    {
        SensorTable sensors = _readings.Sensors;
        int first = _readings.Sensor[_used[0]];
        long extent = 1;
        for (int i = 1; i < count; i++)
        {
            int sensor = _readings.Sensor[_used[i]];
            extent = Fixed.Max(extent,
                Fixed.Hypot(sensors.X[sensor] - sensors.X[first], sensors.Y[sensor] - sensors.Y[first], 0));
        }

        System.Array.Clear(_normal, 0, _normal.Length);
        System.Array.Clear(_solution, 0, _solution.Length);
        System.Array.Clear(_lean, 0, _lean.Length);
        for (int i = 1; i < count; i++)
        {
            int sensor = _readings.Sensor[_used[i]];
            long dx = sensors.X[sensor] - sensors.X[first];
            long dy = sensors.Y[sensor] - sensors.Y[first];
            long side = (dx * dx) + (dy * dy)
                + ((long)(sensors.Height[sensor] - sensors.Height[first]) * (sensors.Height[sensor] + sensors.Height[first]))
                - (isRatio ? 0 : NominalSquare(i) - NominalSquare(0));
            long weightQ20 = isRatio ? NearnessQ20(i, 1) : One;
            long xQ20 = 2 * dx * weightQ20 / extent, yQ20 = 2 * dy * weightQ20 / extent;
            long riseQ20 = isRatio ? One - NearnessQ20(i, 0) : 0;
            long sideQ20 = Fixed.Clamp(side / extent, -64 * extent, 64 * extent) * weightQ20 / extent;
            _normal[0] += xQ20 * xQ20;
            _normal[2] += xQ20 * yQ20;
            _normal[3] += yQ20 * yQ20;
            _solution[0] += xQ20 * sideQ20;
            _solution[1] += yQ20 * sideQ20;
            _lean[0] += xQ20 * riseQ20;
            _lean[1] += yQ20 * riseQ20;
        }

        Matrix.Cholesky(_normal, _root, 2);
        long singular = (_normal[0] + _normal[3]) >> (2 * SingularShift);
        if ((long)_root[0] * _root[0] <= singular || (long)_root[3] * _root[3] <= singular)
        {
            return false;
        }

        Solve(_solution);
        if (isRatio)
        {
            Scale(extent);
        }
        else
        {
            SetPosition(0, extent);
        }

        return true;
    }

    private void Solve(long[] vector)
    {
        Triangular.Forward(_root, vector, 2);
        Triangular.Backward(_root, vector, 2);
        vector[0] = Fixed.Clamp(vector[0], -MaxQ16, MaxQ16);
        vector[1] = Fixed.Clamp(vector[1], -MaxQ16, MaxQ16);
    }

    /// <summary>
    /// For a given k, least squares gives l = a - k b. The strongest sensor's own sphere, l^2 + h0^2 = k d0^2, is then a
    /// quadratic in k, and the root that suits the readings better is taken. Lim leaves k free, which wastes that
    /// sphere and fails for sensors on a circle, as those of a grid's cell are.
    /// </summary>
    private void Scale(long extent)
    {
        Solve(_lean);
        long ax = _solution[0], ay = _solution[1], bx = _lean[0], by = _lean[1];
        long heightQ16 = Fixed.Min(((long)_readings.Sensors.Height[_readings.Sensor[_used[0]]] << 16) / extent, MaxQ16);
        long squareQ20 = (((bx * bx) + (by * by)) >> 12) + 1;
        long middleQ20 = Fixed.Max((((ax * bx) + (ay * by)) >> 12) + (NearnessQ20(1, 0) / 2), 1);
        long constantQ20 = ((ax * ax) + (ay * ay) + (heightQ16 * heightQ16)) >> 12;
        long sumQ20 = middleQ20 + Fixed.Sqrt((middleQ20 * middleQ20) - (squareQ20 * constantQ20));
        long farQ16 = (sumQ20 << 16) / squareQ20;
        SetPosition(farQ16, extent);
        if (sumQ20 != middleQ20)
        {
            long scatter = Scatter();
            SetPosition((constantQ20 << 16) / sumQ20, extent);
            if (Scatter() > scatter)
            {
                SetPosition(farQ16, extent);
            }
        }
    }

    private void SetPosition(long kQ16, long extent)
    {
        int first = _readings.Sensor[_used[0]];
        long xQ16 = _solution[0] - ((Fixed.Min(kQ16, 1 << 30) * _lean[0]) >> 16);
        long yQ16 = _solution[1] - ((Fixed.Min(kQ16, 1 << 30) * _lean[1]) >> 16);
        X = (int)Fixed.Clamp(_readings.Sensors.X[first] + ((xQ16 * extent) >> 16), -Units.Span, 2 * Units.Span);
        Y = (int)Fixed.Clamp(_readings.Sensors.Y[first] + ((yQ16 * extent) >> 16), -Units.Span, 2 * Units.Span);
    }

    /// <summary>How much the chosen readings disagree about the power of a target at the last position.</summary>
    private long Scatter()
    {
        long sumQ16 = 0, squares = 0;
        for (int i = 0; i < _count; i++)
        {
            long powerQ16 = _levelsQ16[_used[i]] + _readings.LossQ16(_used[i], X, Y);
            sumQ16 += powerQ16;
            squares += powerQ16 * powerQ16;
        }

        return squares - (sumQ16 * sumQ16 / _count);
    }
}
