using System.Text.Encodings.Web;
using System.Text.Json;

namespace NanoMote.Deployments;

/// <summary>Lays JSON out for people: an object or list of plain values takes one line, anything else a line a member.</summary>
internal static class JsonLayout
{
    public static string Format(JsonElement root) => Format(root, "") + "\n";

    private static string Format(JsonElement value, string indent) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            Group('{', [.. value.EnumerateObject().Select(member => ($"{Quote(member.Name)}: ", member.Value))], '}', indent),
        JsonValueKind.Array => Group('[', [.. value.EnumerateArray().Select(item => ("", item))], ']', indent),
        JsonValueKind.String => Quote(value.GetString()!),
        _ => value.GetRawText(),
    };

    private static string Group(char open, (string Label, JsonElement Value)[] members, char close, string indent)
    {
        string inner = indent + "  ";
        IEnumerable<string> parts = members.Select(member => member.Label + Format(member.Value, inner));
        return members.Any(member => member.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
            ? $"{open}\n{inner}{string.Join($",\n{inner}", parts)}\n{indent}{close}"
            : $"{open} {string.Join(", ", parts)} {close}";
    }

    /// <summary>Escapes only what JSON requires. Even the most relaxed built-in encoder would escape emoji.</summary>
    private static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char c) =>
        c is '"' or '\\' || char.IsControl(c) ? JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(c.ToString()) : c.ToString();
}
