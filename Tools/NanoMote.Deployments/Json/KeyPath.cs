using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoMote.Deployments;

/// <summary>The path of a value: <c>filter.particles</c>, <c>sensors[2].x</c>, or <c>models[v1.2].kind</c>.</summary>
internal static partial class KeyPath
{
    public static string Member(string path, string key) =>
        key.Contains('.') ? $"{path}[{key}]" : path.Length == 0 ? key : $"{path}.{key}";

    public static string Item(string path, int index) => $"{path}[{index}]";

    /// <summary>The keys and indexes of a path; null when it is malformed.</summary>
    public static string[]? Split(string path) =>
        Steps().Match(path) is { Success: true } match ? [.. match.Groups["step"].Captures.Select(step => step.Value)] : null;

    public static int? Index(string step) =>
        int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;

    [GeneratedRegex(@"\A(?<step>[^.\[\]]+)(?:\.(?<step>[^.\[\]]+)|\[(?<step>[^\[\]]+)\])*\z")]
    private static partial Regex Steps();
}
