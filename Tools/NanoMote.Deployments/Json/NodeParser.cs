using System.Text;
using System.Text.Json;

namespace NanoMote.Deployments;

/// <summary>Parses JSON, with comments and trailing commas, into nodes that know their lines.</summary>
internal sealed class NodeParser
{
    public const int MaxDepth = 16;
    public const int MaxValues = 2_000_000;

    private readonly byte[] _utf8;
    private Origin _origin;
    private int _countedBytes;
    private int _values;
    private bool _closed;

    private NodeParser(string text, Origin origin)
    {
        _utf8 = Encoding.UTF8.GetBytes(text);
        _origin = origin;
    }

    public static SourceNode Parse(string text, Origin origin)
    {
        var parser = new NodeParser(text, origin);
        try
        {
            return parser.ReadAll();
        }
        catch (JsonException error) when (parser._closed)
        {
            throw (origin with { Line = (int)(error.LineNumber ?? 0) + 1 }).Fault(
                "", "the JSON has already ended here. Remove what follows it, or look for a missing { or an extra } above.");
        }
        catch (JsonException error)
        {
            throw SyntaxFault.Explain(text, error, origin);
        }
    }

    /// <summary>The value in <paramref name="text"/>, or null when that is not JSON.</summary>
    public static SourceNode? TryParse(string text, Origin origin)
    {
        try
        {
            return new NodeParser(text, origin).ReadAll();
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private SourceNode ReadAll()
    {
        var options = new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        var reader = new Utf8JsonReader(_utf8, options);
        SourceNode root = reader.Read() ? ReadValue(ref reader, Locate(ref reader)) : throw new JsonException();

        // This throws if anything but comments follows the value.
        _closed = true;
        reader.Read();
        return root;
    }

    private SourceNode ReadValue(ref Utf8JsonReader reader, Origin origin)
    {
        if (reader.CurrentDepth > MaxDepth)
        {
            throw origin.Fault("", $"values are nested more than {MaxDepth} deep. Check the brackets.");
        }

        if (++_values > MaxValues)
        {
            throw origin.Fault("", $"there are more than {Wording.Count(MaxValues)} values. Check that it is the right file.");
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => ReadObject(ref reader, origin),
            JsonTokenType.StartArray => ReadList(ref reader, origin),
            JsonTokenType.String => new SourceNode(JsonValueKind.String, origin, ReadString(ref reader)),
            JsonTokenType.Number => new SourceNode(JsonValueKind.Number, origin, Encoding.UTF8.GetString(reader.ValueSpan)),
            JsonTokenType.True => new SourceNode(JsonValueKind.True, origin),
            JsonTokenType.False => new SourceNode(JsonValueKind.False, origin),
            _ => new SourceNode(JsonValueKind.Null, origin),
        };
    }

    private SourceNode ReadObject(ref Utf8JsonReader reader, Origin origin)
    {
        var node = new SourceNode(JsonValueKind.Object, origin);
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            Origin keyOrigin = Locate(ref reader);
            string key = ReadString(ref reader);
            reader.Read();
            SourceNode member = ReadValue(ref reader, keyOrigin);
            member.Key = key;
            node.Children.Add(member);
        }

        return node;
    }

    private SourceNode ReadList(ref Utf8JsonReader reader, Origin origin)
    {
        var node = new SourceNode(JsonValueKind.Array, origin);
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            node.Children.Add(ReadValue(ref reader, Locate(ref reader)));
        }

        return node;
    }

    private string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            string text = reader.GetString()!;
            return InputText.IsGarbled(text) ? throw _origin.Fault("", $"{Wording.Quote(text)} {InputText.NotUtf8}") : text;
        }
        catch (InvalidOperationException)
        {
            throw _origin.Fault("", "a \\u escape is half of a surrogate pair. Type the character itself.");
        }
    }

    private Origin Locate(ref Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex;
        _origin = _origin with { Line = _origin.Line + _utf8.AsSpan(_countedBytes..start).Count((byte)'\n') };
        _countedBytes = start;
        return _origin;
    }
}
