using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>The rows of the files that a log can be turned into.</summary>
internal static class LogExport
{
    public static IEnumerable<TrackPoint> Track(IEnumerable<GatewayEvent> events) =>
        events.OfType<EstimateEvent>().Where(estimate => !estimate.IsLocal).Select(estimate => estimate.Point);

    /// <summary>
    /// The forwarded samples if the log has any, since those are unquantized and of every sensor; else the filter's.
    /// </summary>
    public static IEnumerable<Reading> Readings(LogReader log) => log.Events().OfType<SampleEvent>().Any()
        ? log.Events().OfType<SampleEvent>().Select(sample => sample.Reading)
        : log.Events().OfType<FilterStepEvent>()
            .SelectMany(step => step.Samples.Select(sample => sample.ToReading(log.Plan, step.TimeS)));

    public static void WriteHealth(TextWriter writer, IEnumerable<GatewayEvent> events) =>
        CsvOutput.Write(writer, ["time_s", "mote", .. HealthEvent.Names], events.OfType<HealthEvent>().Select(Row));

    private static string[] Row(HealthEvent health) =>
        [CsvOutput.Number(health.TimeS), CsvOutput.Text(health.Mote.Id), .. health.Values.Select(value => $"{value}")];
}
