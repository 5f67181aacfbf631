using System.Text.Json;

namespace NanoMote.Deployments;

/// <summary>A JSON value that remembers where it was written, which System.Text.Json's own nodes do not.</summary>
internal sealed class SourceNode(JsonValueKind kind, Origin origin, string text = "")
{
    public JsonValueKind Kind => kind;

    public Origin Origin => origin;

    /// <summary>A string's content, or a number as it was written.</summary>
    public string Text => text;

    /// <summary>The key under which an object holds this value.</summary>
    public string Key { get; set; } = "";

    /// <summary>An object's members in order, repeated keys included, or a list's items.</summary>
    public List<SourceNode> Children => field ??= [];

    /// <summary>An override's value as typed, if it had no quotes. It is used where a string is expected.</summary>
    public string? BareText { get; set; }

    /// <summary>Whether this is an override that took the place of an earlier value.</summary>
    public bool Replaces { get; set; }

    /// <summary>Whether this is an override of null, which removes its key.</summary>
    public bool IsRemoval => kind == JsonValueKind.Null && origin.IsOverride;

    public SourceNode? Member(string key) => Children.Find(child => child.Key == key);

    /// <summary>The value at a path or, when that is left out, the innermost value that would hold it.</summary>
    public SourceNode Closest(string path)
    {
        SourceNode node = this;
        foreach (string step in KeyPath.Split(path) ?? [])
        {
            SourceNode? child = node.Kind == JsonValueKind.Array
                ? node.Children.ElementAtOrDefault(KeyPath.Index(step) ?? -1)
                : node.Member(step);
            if (child is null)
            {
                break;
            }

            node = child;
        }

        return node;
    }

    /// <summary>The first value in this one, itself included, that came from an override.</summary>
    public SourceNode? FirstOverride() =>
        origin.IsOverride ? this : Children.Select(child => child.FirstOverride()).FirstOrDefault(found => found is not null);

    /// <summary>What this is, for a message.</summary>
    public string Describe() => kind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "a list",
        JsonValueKind.String => $"the text {Wording.Quote(text)}",
        JsonValueKind.Number => Wording.Show(text),
        _ => kind.ToString().ToLowerInvariant(),
    };
}
