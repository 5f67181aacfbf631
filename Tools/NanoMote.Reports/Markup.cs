using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace NanoMote.Reports;

/// <summary>Builds HTML and SVG as a tree, so that no user's text is ever taken for markup.</summary>
internal static class Markup
{
    public static XNamespace Svg { get; } = "http://www.w3.org/2000/svg";

    /// <summary>Told apart by people with any common colour blindness (Okabe and Ito's set).</summary>
    private static readonly string[] _colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"];

    public static string Colour(int index) => _colours[index % _colours.Length];

    public static XAttribute At(string name, object value) => new(name, value is double number ? Math.Round(number, 1) : value);

    /// <summary>An HTML element. It gets an end tag even when empty.</summary>
    public static XElement Html(string name, params object?[] content) => new(name, content, "");

    public static XElement Shape(string name, params object?[] content) => new(Svg + name, content);

    /// <summary>Replaces what XML cannot hold.</summary>
    public static string Plain(string text) => string.Concat(text.EnumerateRunes().Select(
        rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune));

    /// <summary>Cuts a name that would not fit a label.</summary>
    public static string Short(string text, int max) => Plain(text.Length <= max ? text : text[..(max - 1)] + "…");

    /// <summary>Three significant digits, or a whole number, and never an exponent.</summary>
    public static string Figure(double value)
    {
        int decimals = value == 0 ? 0 : Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 9);
        return value.ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>At most so many items, evenly spread, with the first and the last.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> items, int max) => items.Count <= max
        ? [.. items]
        : [.. Enumerable.Range(0, max).Select(i => items[(int)((long)i * (items.Count - 1) / (max - 1))])];
}
