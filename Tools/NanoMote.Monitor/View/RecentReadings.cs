namespace NanoMote.Monitor;

/// <summary>The readings of the last few steps, as far as the stream has shown them.</summary>
internal sealed class RecentReadings
{
    private const int Steps = 64;

    private readonly (int Step, List<SensorSample>? Samples)[] _steps = new (int, List<SensorSample>?)[Steps];

    public void Add(int step, IEnumerable<SensorSample> samples)
    {
        List<SensorSample> known = Of(step) ?? [];
        known.AddRange([.. samples.Where(sample => !known.Exists(other => other.Sensor == sample.Sensor))]);
        _steps[step & (Steps - 1)] = (step, known);
    }

    /// <summary>Null if the stream has said nothing of that step's readings.</summary>
    public List<SensorSample>? Of(int step) => _steps[step & (Steps - 1)] is var kept && kept.Step == step ? kept.Samples : null;
}
