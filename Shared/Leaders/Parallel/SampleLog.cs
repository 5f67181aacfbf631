using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>The samples of a leader's own sensors in the present vector. They are coded only when it ends.</summary>
internal sealed class SampleLog
{
    private readonly int[] _sensors;
    private readonly long[] _samples;
    private readonly int _vectorSteps;
    private int _count;
    private int _vector = -1;

    public SampleLog(int sensors, int vectorSteps)
    {
        _sensors = new int[sensors];
        _samples = new long[sensors * vectorSteps];
        _vectorSteps = vectorSteps;
    }

    /// <summary>False if the step's vector is past, or there is no room.</summary>
    public bool TryAdd(int sensor, int step, long sample)
    {
        int vector = (step - 1) / _vectorSteps;
        if (step < 1 || vector < _vector)
        {
            return false;
        }

        if (vector > _vector)
        {
            _vector = vector;
            _count = 0;
        }

        int row = RowOf(sensor);
        if (row == _sensors.Length)
        {
            return false;
        }

        if (row == _count)
        {
            _sensors[_count++] = sensor;
            for (int i = 0; i < _vectorSteps; i++)
            {
                _samples[(row * _vectorSteps) + i] = Sample.None;
            }
        }

        _samples[(row * _vectorSteps) + ((step - 1) % _vectorSteps)] = sample;
        return true;
    }

    public long Get(int sensor, int step)
    {
        int row = RowOf(sensor);
        return row == _count || (step - 1) / _vectorSteps != _vector
            ? Sample.None
            : _samples[(row * _vectorSteps) + ((step - 1) % _vectorSteps)];
    }

    private int RowOf(int sensor)
    {
        int row = 0;
        while (row < _count && _sensors[row] != sensor)
        {
            row++;
        }

        return row;
    }
}
