using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoMote.Deployments;

/// <summary>Parses the times of one file: all seconds, which stay as given, or all ISO 8601, which become Unix seconds.</summary>
internal sealed partial class CsvTimes(CsvNumbers numbers)
{
    /// <summary>As Unix seconds this is the year 5138; as Unix milliseconds, 1973.</summary>
    private const double MaxSeconds = 1e11;

    private string? _form;
    private int _formLine;

    public double Parse(CsvCell cell)
    {
        if (!DateOrClock().IsMatch(cell.Text))
        {
            double seconds = Seconds(cell);
            KeepForm(cell, "a number of seconds");
            return seconds;
        }

        Match iso = Iso().Match(cell.Text);
        string text = $"{iso.Groups["time"].Value.Replace(',', '.')}{iso.Groups["offset"].Value}";
        if (!iso.Success
            || !DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
        {
            throw cell.Fault("is not a time. Give seconds, like 12.5, or an ISO timestamp, like 2025-03-31T14:05:09.250Z.");
        }

        KeepForm(cell, iso.Groups["zone"].Success ? "a timestamp with a zone" : "a timestamp without a zone");
        return time.ToUnixTimeSeconds() + (time.UtcTicks % TimeSpan.TicksPerSecond / (double)TimeSpan.TicksPerSecond);
    }

    [GeneratedRegex(@":|\A[0-9]+([-/.])[0-9]+\1[0-9]")]
    private static partial Regex DateOrClock();

    [GeneratedRegex(@"\A(?<time>[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}:[0-9]{2}(?:[.,][0-9]+)?)"
        + @" ?(?<zone>Z|UTC|(?<offset>[-+][0-9]{2}(?::?[0-9]{2})?))?\z")]
    private static partial Regex Iso();

    [GeneratedRegex(@"\A1[.,][0-9]{1,6}E\+09\z")]
    private static partial Regex RoundedBySpreadsheet();

    private double Seconds(CsvCell cell)
    {
        double seconds = numbers.Parse(cell);
        if (Math.Abs(seconds) >= MaxSeconds)
        {
            throw cell.Fault("is too large for seconds. If it is in milliseconds or a smaller unit, convert it to seconds.");
        }

        return RoundedBySpreadsheet().IsMatch(cell.Text)
            ? throw cell.Fault("is a Unix time that a spreadsheet has rounded. Export it again with all its digits.")
            : seconds;
    }

    private void KeepForm(CsvCell cell, string form)
    {
        if (_form is null)
        {
            (_form, _formLine) = (form, cell.Line);
        }
        else if (form != _form)
        {
            throw cell.Fault($"is {form}, but line {_formLine} has {_form}. Write all the times in one way.");
        }
    }
}
