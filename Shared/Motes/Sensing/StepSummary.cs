using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>
/// Reduces a step's readings to one sample: the mean value and mean age of those near their median. For a target on
/// a straight course that mean holds at that age, and an outlier among the readings does not count.
/// </summary>
internal sealed class StepSummary(SensorConfig config)
{
    // Beyond this many in a step, the newest replace the oldest.
    private const int MaxReadings = 16;

    private readonly int[] _values = new int[MaxReadings];
    private readonly int[] _agesQ8 = new int[MaxReadings];
    private readonly SensorConfig _config = config;
    private int _added;
    private int _last;

    public void Add(int value, int ageQ8)
    {
        int index = _added++ % MaxReadings;
        _values[index] = value < -Sample.MaxValue ? -Sample.MaxValue : value > Sample.MaxValue ? Sample.MaxValue : value;
        _agesQ8[index] = ageQ8;
    }

    /// <summary>The sample of what was added, or <see cref="Sample.None"/>. The summary is then empty.</summary>
    public long Take()
    {
        int count = _added < MaxReadings ? _added : MaxReadings;
        _added = 0;
        if (count == 0)
        {
            return Sample.None;
        }

        int median = count == 1 ? _values[0] : Median(count);
        long sum = 0;
        int sumAgesQ8 = 0;
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            if (_values[i] - median <= _config.OutlierLimit && median - _values[i] <= _config.OutlierLimit)
            {
                sum += _values[i];
                sumAgesQ8 += _agesQ8[i];
                kept++;
            }
        }

        _last = median;
        long quantum = (long)_config.Quantum * kept;
        return Sample.Of((int)((sum + (sum < 0 ? -quantum / 2 : quantum / 2)) / quantum), sumAgesQ8 / kept);
    }

    /// <summary>Sorts the readings. Of two middle ones, the median is the one nearer to the last step's.</summary>
    private int Median(int count)
    {
        int[] values = _values;
        int[] agesQ8 = _agesQ8;
        for (int i = 1; i < count; i++)
        {
            int value = values[i];
            int ageQ8 = agesQ8[i];
            int index = i;
            for (; index > 0 && values[index - 1] > value; index--)
            {
                values[index] = values[index - 1];
                agesQ8[index] = agesQ8[index - 1];
            }

            values[index] = value;
            agesQ8[index] = ageQ8;
        }

        int low = values[(count - 1) / 2];
        int high = values[count / 2];
        return _last - low < high - _last ? low : high;
    }
}
