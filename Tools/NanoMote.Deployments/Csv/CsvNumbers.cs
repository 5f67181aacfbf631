using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoMote.Deployments;

/// <summary>
/// Parses the numbers of one file, with a decimal point or a decimal comma but not both. In 1,234 or 1.234 the mark
/// might group thousands: it is decimal if it is the usual one for the separator, or if another number proves it.
/// </summary>
internal sealed partial class CsvNumbers(char separator)
{
    private CsvCell _firstMarked;
    private char _mark;
    private bool _proven;

    /// <summary>Whether text is empty, or is NaN, infinity or no value as programs and spreadsheets print them.</summary>
    public static bool IsAbsent(string text) => text.Length == 0 || NoValue().IsMatch(text);

    public double Parse(CsvCell cell)
    {
        string text = cell.Filled().Text.Replace('\u2212', '-');
        if (!double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw cell.Fault("is not a number. Write it like -12.5, with no unit or thousands separator, or remove the row.");
        }

        if (!double.IsFinite(value))
        {
            throw cell.Fault("is not a finite number. Correct it, or remove the row.");
        }

        if (text.AsSpan().IndexOfAny('.', ',') is >= 0 and int at)
        {
            NoteMark(cell, text[at]);
            _proven = _proven || !MightBeThousands().IsMatch(text);
        }

        return value;
    }

    /// <summary>After the last number: refuses the file if its decimal mark is still in doubt.</summary>
    public void CheckDecimalMark()
    {
        char usual = separator == ';' ? ',' : '.';
        if (_mark != default && _mark != usual && !_proven)
        {
            throw _firstMarked.Fault($"is ambiguous: the {Name(_mark)} may mark decimals or thousands. "
                + $"Save the file with a decimal {Name(usual)} and no thousands separator.");
        }
    }

    private static string Name(char mark) => mark == ',' ? "comma" : "point";

    [GeneratedRegex(@"\A[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex MightBeThousands();

    [GeneratedRegex(@"\A(?:[-+\u2212]?(?:nan|inf|infinity|\u221E)|#?n/?a|null|none)\z", RegexOptions.IgnoreCase)]
    private static partial Regex NoValue();

    private void NoteMark(CsvCell cell, char mark)
    {
        if (_mark == default)
        {
            (_mark, _firstMarked) = (mark, cell);
        }
        else if (mark != _mark)
        {
            throw cell.Fault($"has a {Name(mark)}, but {Wording.Quote(_firstMarked.Text)} on line {_firstMarked.Line} has a "
                + $"{Name(_mark)}. Use one decimal mark throughout, and no thousands separator.");
        }
    }
}
