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

    public double? Measure(Site site, double timeS) => null;

    public IEnumerable<(long TimeMs, Site Site, double Value)> Unprompted()
    {
        Dictionary<string, Site> sites = field.Sensors.ToDictionary(site => site.Id);
        return readings.Select(reading =>
            ((long)Math.Ceiling(((reading.TimeS - originS) * 1000) - RoundingMs), sites[reading.Sensor],
                ValueOf(sites[reading.Sensor], reading.Value)));
    }

    private static double ValueOf(Site site, double recorded) =>
        site.Sensor!.Model is BinarySpec { Threshold: { } threshold } ? (recorded >= threshold ? 1 : 0) : recorded;
}
