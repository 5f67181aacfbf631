using static NanoMote.Deployments.CsvOutput;

namespace NanoMote.Deployments;

/// <summary>Writes sensors, readings and truth files.</summary>
internal static class RecordingCsv
{
    public static void Write(TextWriter writer, IEnumerable<SensorSpec> sensors) => CsvOutput.Write(
        writer, ["id", "x", "y", "z", "gain", "model"],
        sensors.Select(s => new[] { Text(s.Id), Number(s.X), Number(s.Y), Number(s.Z), Number(s.Gain), Text(s.Model ?? "") }));

    /// <summary>An amplitude may be in any unit, so a value keeps its digits however small it is.</summary>
    public static void Write(TextWriter writer, IEnumerable<Reading> readings) => CsvOutput.Write(
        writer, ["time_s", "sensor", "value"],
        readings.Select(r => new[] { Number(r.TimeS), Text(r.Sensor), Digits(r.Value, 8) }));

    public static void Write(TextWriter writer, Truth truth) => CsvOutput.Write(
        writer, ["time_s", "x", "y"], truth.Points.Select(p => new[] { Number(p.TimeS), Number(p.X), Number(p.Y) }));

    /// <summary>Unless there is just one path, a <c>target</c> column numbers them from 1.</summary>
    public static void Write(TextWriter writer, IReadOnlyList<Truth> truths)
    {
        if (truths is [Truth only])
        {
            Write(writer, only);
            return;
        }

        CsvOutput.Write(
            writer, ["time_s", "x", "y", "target"],
            truths.SelectMany((truth, i) => truth.Points.Select(point => (Point: point, Target: i + 1)))
                .OrderBy(row => row.Point.TimeS)
                .Select(row => new[] { Number(row.Point.TimeS), Number(row.Point.X), Number(row.Point.Y), Number(row.Target) }));
    }
}
