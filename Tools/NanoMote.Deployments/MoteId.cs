using System.Text.RegularExpressions;

namespace NanoMote.Deployments;

/// <summary>Ids are text and are compared exactly, except that all spellings of a MAC address are one id.</summary>
internal static partial class MoteId
{
    public const int MaxLength = 64;

    /// <summary>A text that two ids have in common exactly when they name the same mote.</summary>
    public static string Key(string id) =>
        MacAddress().IsMatch(id) ? string.Concat(id.Where(char.IsAsciiHexDigit)).ToUpperInvariant() : id;

    public static bool IsMacAddress(string text) => MacAddress().IsMatch(text);

    /// <summary>Why <paramref name="id"/> cannot be an id, with the cure; null when it can.</summary>
    public static string? Problem(string id) => id switch
    {
        "" => "is empty. Give it a name, such as \"s1\".",
        { Length: > MaxLength } => $"{Wording.Quote(id)} is too long. Use at most {MaxLength} characters.",
        _ when id.Any(char.IsControl) => $"{Wording.Quote(id)} has a control character. Remove it.",
        _ when id != id.Trim() => $"{Wording.Quote(id)} begins or ends with a space. Remove it.",
        _ => null,
    };

    [GeneratedRegex(@"\A(?:[0-9A-Fa-f]{2}(?:[-:_ ]?[0-9A-Fa-f]{2}){5}|[0-9A-Fa-f]{4}(?:\.[0-9A-Fa-f]{4}){2})\z")]
    private static partial Regex MacAddress();
}
