using System.Globalization;
using CsvHelper;

namespace NanoMote.Deployments;

/// <summary>Writes a CSV file, and spells its cells.</summary>
internal static class CsvOutput
{
    public static void Write(TextWriter writer, string[] header, IEnumerable<string[]> rows)
    {
        using CsvWriter csv = CsvWriter.Create(writer, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (string[] row in rows.Prepend(header))
        {
            csv.WriteRecord(row);
        }
    }

    /// <summary>Up to six decimals; empty for null.</summary>
    public static string Number(double? value) => value is { } given ? Interval(given, "F6").TrimEnd('0').TrimEnd('.') : "";

    /// <summary>So many significant digits, for a value that may be very small.</summary>
    public static string Digits(double value, int digits = 6) => Interval(value, $"g{digits}");

    /// <summary>A leading space keeps a spreadsheet from running the text as a formula, and our readers trim it.</summary>
    public static string Text(string text) => text is ['=' or '+' or '-' or '@', ..] ? " " + text : text;

    /// <summary>Zero has no sign.</summary>
    private static string Interval(double value, string format)
    {
        string text = value.ToString(format, CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyExcept("-0.") ? text : text.TrimStart('-');
    }
}
