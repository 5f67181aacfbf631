using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>What one simulated run gave. The local score is that of the estimates between exchanges.</summary>
internal sealed record RunResult(TrackScore Score, Traffic Traffic, RunRecord? Record, Drops Drops, TrackScore Local)
{
    public IReadOnlyList<EstimatedConstant> Constants { get; init; } = [];

    /// <summary>Where there can be several targets.</summary>
    public SetScore? Set { get; init; }
}

/// <summary>A run in full: what was there, what the sensors read and what the gateway made of it.</summary>
internal sealed record RunRecord(
    Field Field, IReadOnlyList<Truth> Truths, IReadOnlyList<Reading> Readings, IReadOnlyList<TrackPoint> Track)
{
    /// <inheritdoc cref="RunResult.Set"/>
    public SetScore? Set { get; init; }

    /// <inheritdoc cref="SimulatedRun.Truth"/>
    public Truth Truth => Truths[0];

    /// <summary>The readings by the step in which they were taken.</summary>
    public ILookup<int, (Node Sensor, double Value)> ReadingsByStep()
    {
        Dictionary<string, Node> sensors = Field.Sensors.ToDictionary(node => node.Id);
        return Readings.ToLookup(
            reading => (int)Math.Ceiling(Math.Round(reading.TimeS / Field.Deployment.StepS, 6)),
            reading => (sensors[reading.Sensor], reading.Value));
    }
}
