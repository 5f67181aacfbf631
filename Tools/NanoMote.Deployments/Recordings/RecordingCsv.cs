using System.Globalization;
using CsvHelper;

namespace NanoMote.Deployments;

/// <summary>Writes sensors, readings and truth files.</summary>
internal static class RecordingCsv
{
    public static void Write(TextWriter writer, IEnumerable<SensorSpec> sensors) => Write(
        writer, ["id", "x", "y", "z", "gain", "model"],
        sensors.Select(s => new[] { Text(s.Id), Number(s.X), Number(s.Y), Number(s.Z), Number(s.Gain), Text(s.Model ?? "") }));

    public static void Write(TextWriter writer, IEnumerable<Reading> readings) => Write(
        writer, ["time_s", "sensor", "value"], readings.Select(r => new[] { Number(r.TimeS), Text(r.Sensor), Digits(r.Value) }));

    public static void Write(TextWriter writer, Truth truth) =>
        Write(writer, ["time_s", "x", "y"], truth.Points.Select(p => new[] { Number(p.TimeS), Number(p.X), Number(p.Y) }));

    /// <summary>Unless there is just one path, a <c>target</c> column numbers them from 1.</summary>
    public static void Write(TextWriter writer, IReadOnlyList<Truth> truths)
    {
        if (truths is [Truth only])
        {
            Write(writer, only);
            return;
        }

        Write(
            writer, ["time_s", "x", "y", "target"],
            truths.SelectMany((truth, i) => truth.Points.Select(point => (Point: point, Target: i + 1)))
                .OrderBy(row => row.Point.TimeS)
                .Select(row => new[] { Number(row.Point.TimeS), Number(row.Point.X), Number(row.Point.Y), Number(row.Target) }));
    }

    public static void Write(TextWriter writer, string[] header, IEnumerable<string[]> rows)
    {
        using CsvWriter csv = CsvWriter.Create(writer, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (string[] row in rows.Prepend(header))
        {
            csv.WriteRecord(row);
        }
    }

    public static string Number(double? value) => value?.ToString("0.######", CultureInfo.InvariantCulture) ?? "";

    /// <summary>An amplitude may be in any unit, so a value keeps its digits however small it is.</summary>
    private static string Digits(double value) => value.ToString("g8", CultureInfo.InvariantCulture);

    /// <summary>A leading space keeps a spreadsheet from running the text as a formula, and our readers trim it.</summary>
    public static string Text(string text) => text is ['=' or '+' or '-' or '@', ..] ? " " + text : text;
}
