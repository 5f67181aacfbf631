using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Recorded readings, each offered to its sensor at its own time, rounded up so that none comes early.</summary>
/// <param name="field">Holds every sensor that the readings name.</param>
/// <param name="readings">Sorted by time.</param>
/// <param name="originS">The recording's time at which the motes start.</param>
internal sealed class RecordedWorld(Field field, IReadOnlyList<Reading> readings, double originS) : IWorld
{
    // Unix times are only so exact in a double, and a reading on the stroke of a step belongs to that step.
    private const double RoundingMs = 0.001;

    public double? Measure(Node node, double timeS) => null;

    public IEnumerable<(long TimeMs, Node Node, double Value)> Unprompted()
    {
        Dictionary<string, Node> nodes = field.Sensors.ToDictionary(node => node.Id);
        return readings.Select(reading =>
            ((long)Math.Ceiling(((reading.TimeS - originS) * 1000) - RoundingMs), nodes[reading.Sensor],
                ValueOf(nodes[reading.Sensor], reading.Value)));
    }

    private static double ValueOf(Node node, double recorded) =>
        node.Sensor!.Model is BinarySpec { Threshold: { } threshold } ? (recorded >= threshold ? 1 : 0) : recorded;
}
