using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>The samples of a leader's own sensors in the present vector, a row for each. They are coded when it ends.</summary>
internal sealed class SampleLog
{
    /// <summary>Row by row, a sample for each step of the vector.</summary>
    public readonly long[] Samples;

    private readonly int[] _sensors;
    private readonly int[] _addresses;
    private readonly int _steps;

    // The step before the vector's first, and the number of rows in use.
    private int _start;
    private int _count;
    private int _lastAddress = -1;
    private int _lastRow;

    public SampleLog(Neighbourhood known, int sensors, int vectorSteps)
    {
        _sensors = new int[sensors];
        Samples = new long[sensors * vectorSteps];
        _steps = vectorSteps;
        _addresses = known.SensorAddress;
    }

    /// <summary>Notes a sample if its sensor has a row in the step's vector. False if it has none.</summary>
    public bool TryUpdate(int address, int step, long sample)
    {
        int column = step - _start - 1;
        if (column < 0 || column >= _steps)
        {
            return false;
        }

        // A report's samples come one after another.
        if (address != _lastAddress)
        {
            int[] addresses = _addresses, sensors = _sensors;
            int row = _count - 1;
            while (row >= 0 && addresses[sensors[row]] != address)
            {
                row--;
            }

            if (row < 0)
            {
                return false;
            }

            _lastAddress = address;
            _lastRow = row;
        }

        Samples[(_lastRow * _steps) + column] = sample;
        return true;
    }

    /// <summary>Starts a row, if <see cref="TryUpdate"/> found none. False if the vector is past, or the log full.</summary>
    public bool TryAdd(int sensor, int step, long sample)
    {
        if (step > _start + _steps)
        {
            _start = (step - 1) / _steps * _steps;
            _count = 0;
            _lastAddress = -1;
        }

        if (step <= _start || _count == _sensors.Length)
        {
            return false;
        }

        long[] samples = Samples;
        int first = _count * _steps;
        for (int at = first + _steps - 1; at >= first; at--)
        {
            samples[at] = Sample.None;
        }

        _sensors[_count++] = sensor;
        samples[first + step - _start - 1] = sample;
        return true;
    }

    /// <summary>The index of a sensor's sample of a step, which those of the vector's later steps follow; or -1.</summary>
    public int IndexOf(int sensor, int step)
    {
        int row = step > _start && step <= _start + _steps ? Search.IndexOf(_sensors, _count, sensor) : -1;
        return row < 0 ? -1 : (row * _steps) + step - _start - 1;
    }

    /// <summary>Gives a step's samples as readings, without quantizing.</summary>
    public void Fill(ReadingSet readings, int step, ProtocolContext context)
    {
        readings.Clear();
        int at = step - _start - 1;
        int rows = at >= 0 && at < _steps ? _count : 0;
        for (int row = 0; row < rows; row++, at += _steps)
        {
            long sample = Samples[at];
            if (sample != Sample.None)
            {
                int sensor = _sensors[row];
                int value = context.ValueOf(sensor, sample);
                readings.Put(readings.Count, context.Known.Sensors, sensor, value, Sample.AgeQ8(sample));
            }
        }
    }
}
