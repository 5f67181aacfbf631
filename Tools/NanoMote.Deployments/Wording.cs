using System.Globalization;
using Fastenshtein;

namespace NanoMote.Deployments;

/// <summary>Parts of the messages about bad input.</summary>
internal static class Wording
{
    private const int MaxShown = 80;

    /// <summary>A user's text made fit for a one-line message: cut short, with invisible characters spelt out.</summary>
    public static string Show(string text)
    {
        string shown = string.Concat(text.Take(MaxShown).Select(c => IsInvisible(c) ? $"\\u{(int)c:x4}" : c.ToString()));
        return text.Length > MaxShown ? shown + "..." : shown;
    }

    public static string Quote(string text) => $"\"{Show(text)}\"";

    public static string Number(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>The first twenty names, separated by commas.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(21).Select(Show)];
        return string.Join(", ", first.Length > 20 ? [.. first[..20], "..."] : first);
    }

    /// <summary>At least one name, as in <c>"a", "b" or "c"</c>.</summary>
    public static string Either(string[] names) =>
        names is [var only] ? Quote(only) : $"{string.Join(", ", names[..^1].Select(Quote))} or {Quote(names[^1])}";

    /// <summary>The name at the least edit distance from <paramref name="text"/>, ignoring letter case.</summary>
    public static string? Nearest(string text, IEnumerable<string> names)
    {
        var from = new Levenshtein(Fold(text));
        return names.MinBy(name => from.DistanceFrom(Fold(name)));
    }

    /// <summary>The name that <paramref name="text"/> is probably a misspelling of, or that differs only by an ending.</summary>
    public static string? Likely(string text, IReadOnlyCollection<string> names)
    {
        string typed = Fold(text);
        if (Nearest(text, names) is { } nearest
            && Levenshtein.Distance(typed, Fold(nearest)) <= Math.Max(Math.Min(2, nearest.Length / 2), nearest.Length / 3))
        {
            return nearest;
        }

        return Nearest(text, names.Where(name => Begins(Fold(name), typed) || Begins(typed, Fold(name))));
    }

    /// <summary>The cure for a name that is not among <paramref name="names"/>: the likely one, or else all of them.</summary>
    public static string Suggest(string text, IReadOnlyCollection<string> names) =>
        Likely(text, names) is { } likely ? $"Did you mean {Quote(likely)}?" : $"Use one of: {List(names)}.";

    /// <summary>The cause and the cure for such a name.</summary>
    public static string NoSuch(string text, IReadOnlyCollection<string> names) =>
        $"there is no {Quote(text)}. {Suggest(text, names)}";

    private static bool Begins(string whole, string start) =>
        start.Length >= 3 && whole.StartsWith(start, StringComparison.Ordinal);

    private static string Fold(string text) => text[..Math.Min(text.Length, MaxShown)].ToLowerInvariant();

    private static bool IsInvisible(char c) =>
        c != ' ' && (char.IsControl(c) || char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format);
}
