using System.Text;
using System.Text.Json;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>Sets numbers in a deployment file, and keeps every other byte of it: comments, layout and encoding.</summary>
internal static class DeploymentEdit
{
    private static readonly JsonReaderOptions _json =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <summary>The deployment in a file that can be edited.</summary>
    public static Deployment Load(string path) => File.Exists(path) || !Presets.Names.Contains(path)
        ? DeploymentFile.Load(path, [])
        : throw new InputException(
            $"--write: {path} is a preset. Run \"nanomote init {path} --out field.json\", and name that file.");

    /// <summary>Each value has a path of keys, which are made where they are missing.</summary>
    public static void Set(string path, IEnumerable<(string[] Keys, double Value)> values)
    {
        Load(path);
        byte[] file = File.ReadAllBytes(path);
        Encoding? wide = WideEncodingOf(file);
        byte[] json = wide is null ? file : Encoding.Convert(wide, Encoding.UTF8, file);
        int mark = json.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        foreach ((string[] keys, double value) in values)
        {
            json = [.. json[..mark], .. Set(json[mark..], keys, JsonSerializer.Serialize(value))];
        }

        DeploymentFile.Parse(Encoding.UTF8.GetString(json[mark..]), path, []);
        OutputFile.WriteBytes(path, wide is null ? json : Encoding.Convert(Encoding.UTF8, wide, json));
    }

    /// <summary>Null for UTF-8. JSON starts with a byte-order mark or with ASCII, so its zero bytes tell.</summary>
    private static Encoding? WideEncodingOf(byte[] file) => file switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static byte[] Set(byte[] json, string[] keys, string value)
    {
        Utf8JsonReader reader = new(json, _json);
        if (keys.Length == 0 || !reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            return Encoding.UTF8.GetBytes(keys.Length == 0 ? value : $"{{ {Member(keys, value)} }}");
        }

        int inside = (int)reader.BytesConsumed;
        int? firstKey = null;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            firstKey ??= (int)reader.TokenStartIndex;
            bool isWanted = reader.ValueTextEquals(keys[0]);
            reader.Read();
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            if (isWanted)
            {
                int end = (int)reader.BytesConsumed;
                return [.. json[..start], .. Set(json[start..end], keys[1..], value), .. json[end..]];
            }
        }

        // A new key goes first, where it parts no comment from its key, with the line break and indent of the next.
        string before = Encoding.Latin1.GetString(json[inside..(firstKey ?? inside)]);
        int lineStart = before.LastIndexOfAny(['\r', '\n']) + 1;
        string lineBreak = lineStart == 0 ? ""
            : before.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : $"{before[lineStart - 1]}";
        string indent = string.Concat(before[lineStart..].TakeWhile(blank => blank is ' ' or '\t'));
        string member = $"{lineBreak}{indent}{Member(keys, value)}{(firstKey is null ? "" : ",")}";
        return [.. json[..inside], .. Encoding.UTF8.GetBytes(member), .. json[inside..]];
    }

    private static string Member(string[] keys, string value) =>
        $"{JsonSerializer.Serialize(keys[0])}: {(keys.Length == 1 ? value : $"{{ {Member(keys[1..], value)} }}")}";
}
