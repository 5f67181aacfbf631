namespace NanoMote.Deployments;

/// <summary>A column that a reader looks for, and the units that may follow its name in a header.</summary>
internal sealed class CsvColumn(string name, bool required, params string[] units)
{
    private static readonly string[] _otherLengths = ["mm", "cm", "km", "in", "ft"];

    public static CsvColumn Time { get; } = new("time_s", required: true);

    public static CsvColumn X { get; } = new("x", required: true, "m");

    public static CsvColumn Y { get; } = new("y", required: true, "m");

    public string Name => name;

    public bool Required => required;

    /// <summary>Only letters and digits count, in either case: "Time (s)" is time_s, and "X [m]" is x.</summary>
    public bool Matches(string heading) => Has(heading, units.Append(""));

    /// <summary>Whether a heading names this column with a length other than the metre, as "z_cm" does.</summary>
    public bool MatchesInOtherUnit(string heading) => units.Contains("m") && Has(heading, _otherLengths);

    private static string Squash(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private bool Has(string heading, IEnumerable<string> endings) =>
        endings.Select(ending => Squash(name) + ending).Contains(Squash(heading));
}
