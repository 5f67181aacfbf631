using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace NanoMote.Deployments;

/// <summary>Puts a JSON syntax error into a user's words, from the text around it.</summary>
internal static partial class SyntaxFault
{
    private const int ContextChars = 24;

    public static InputException Explain(string text, JsonException error, Origin origin)
    {
        int at = Offset(text, error);
        if (!text.Contains('{') || error.LineNumber is null)
        {
            return origin.Fault("", "there is no JSON object in the file. \"nanomote init\" writes one to start from.");
        }

        if (text.AsSpan(at).Trim() is "" or ",")
        {
            return (origin with { Line = text.AsSpan().TrimEnd().Count('\n') + 1 }).Fault(
                "", "the JSON ends too early. Add the missing bracket or quote, or check that the file was copied whole.");
        }

        string before = text[Math.Max(0, at - ContextChars)..at];
        string after = text[at..Math.Min(text.Length, at + ContextChars)];
        string near = (before.Split('\n')[^1] + after.Split('\n')[0]).Trim();
        return (origin with { Line = (int)error.LineNumber + 1 }).Fault("", InputText.IsGarbled(near)
            ? InputText.NotUtf8
            : $"this is not valid JSON, near `{Wording.Show(near)}`. {Cure(before, after, text.AsSpan(0, at).TrimEnd())}");
    }

    private static string Cure(string before, string after, ReadOnlySpan<char> earlier) => after[0] switch
    {
        _ when NotFinite().IsMatch(after) || (before + after).Contains(" nan", StringComparison.Ordinal) =>
            "NaN and Infinity are not allowed: give a finite number.",
        '`' => "Remove the code fence.",
        '\'' or '\u201C' or '\u201D' or '\u201E' => "Use straight double quotes.",
        '#' => "Start a comment with //.",
        '\n' => "Close the quotes on the same line.",
        _ when before.EndsWith('\\') => "Write a backslash as \\\\.",
        >= '0' and <= '9' when earlier is [.., >= '0' and <= '9', ','] => "Write decimals with a point, not a comma.",
        '"' or '{' when earlier is [.., '"' or '}' or ']' or (>= '0' and <= '9')] => "Add the comma or colon missing before it.",
        _ => "Check the commas and brackets. Keys and text need double quotes; numbers have no unit.",
    };

    /// <summary>The index in the text of the point that the reader gives as a line and a count of bytes.</summary>
    private static int Offset(string text, JsonException error)
    {
        int at = 0;
        for (long line = 0; line < error.LineNumber; line++)
        {
            at = text.IndexOf('\n', at) + 1;
        }

        byte[] rest = Encoding.UTF8.GetBytes(text[at..]);
        int chars = Encoding.UTF8.GetCharCount(rest, 0, (int)Math.Min(rest.Length, error.BytePositionInLine ?? 0));
        return Math.Min(text.Length, at + chars);
    }

    [GeneratedRegex(@"\A(?:nan|inf|infinity)\b", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();
}
