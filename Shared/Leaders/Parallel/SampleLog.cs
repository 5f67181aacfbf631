using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>
/// The samples of a leader's own sensors in the present vector, a row for each sensor. They are coded only when it ends.
/// </summary>
internal sealed class SampleLog
{
    /// <summary>Each row's sensor.</summary>
    public readonly int[] Sensors;

    /// <summary>Row by row, a sample for each step after <see cref="Start"/>.</summary>
    public readonly long[] Samples;

    public readonly int Steps;
    public int Start;
    public int Count;

    private readonly int[] _addresses;
    private int _lastAddress = -1;
    private int _lastRow;

    public SampleLog(Neighbourhood known, int sensors, int vectorSteps)
    {
        Sensors = new int[sensors];
        Samples = new long[sensors * vectorSteps];
        Steps = vectorSteps;
        _addresses = known.SensorAddress;
    }

    /// <summary>Notes a sample if its sensor, given by its address, has a row in the step's vector.</summary>
    public bool TryUpdate(int address, int step, long sample)
    {
        int column = step - Start - 1;
        if (column < 0 || column >= Steps)
        {
            return false;
        }

        // A report's samples come one after another.
        if (address != _lastAddress)
        {
            int[] addresses = _addresses, sensors = Sensors;
            int row = Count - 1;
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

        Samples[(_lastRow * Steps) + column] = sample;
        return true;
    }

    /// <summary>Starts a row, if <see cref="TryUpdate"/> found none. False if the vector is past, or the log full.</summary>
    public bool TryAdd(int sensor, int step, long sample)
    {
        if (step > Start + Steps)
        {
            Start = (step - 1) / Steps * Steps;
            Count = 0;
            _lastAddress = -1;
        }

        if (step <= Start || Count == Sensors.Length)
        {
            return false;
        }

        long[] samples = Samples;
        int first = Count * Steps;
        for (int at = first + Steps - 1; at >= first; at--)
        {
            samples[at] = Sample.None;
        }

        Sensors[Count++] = sensor;
        samples[first + step - Start - 1] = sample;
        return true;
    }

    /// <summary>Where a sensor's sample of a step is, with those of the vector's later steps after it; or -1.</summary>
    public int PlaceOf(int sensor, int step)
    {
        int row = step > Start && step <= Start + Steps ? Count - 1 : -1;
        while (row >= 0 && Sensors[row] != sensor)
        {
            row--;
        }

        return row < 0 ? -1 : (row * Steps) + step - Start - 1;
    }
}
