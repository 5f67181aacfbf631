using System.Text.Json;

namespace NanoMote.Deployments;

/// <summary>Applies <c>--set path=value</c> to a file's nodes. Keys and types are checked afterwards, with the file's.</summary>
internal static class Overrides
{
    public static void Apply(SourceNode root, string text)
    {
        Origin origin = root.Origin with { Override = text };
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides.Length < 2 || KeyPath.Split(sides[0]) is not { Length: <= NodeParser.MaxDepth } steps)
        {
            throw origin.Fault("", "this is not path=value. Write it like filter.particles=64 or sensors[2].x=1.5.");
        }

        SourceNode holder = root;
        string path = "";
        foreach (string step in steps[..^1])
        {
            int at = IndexOf(holder, path, step, origin, mayAdd: true);
            path = holder.Kind == JsonValueKind.Array ? KeyPath.Item(path, at) : KeyPath.Member(path, step);
            if (at == holder.Children.Count || holder.Children[at].Kind == JsonValueKind.Null)
            {
                Put(holder, at, step, new SourceNode(JsonValueKind.Object, origin));
            }

            holder = holder.Children[at];
        }

        SourceNode value = Value(sides[1], origin);
        Put(holder, IndexOf(holder, path, steps[^1], origin, mayAdd: !value.IsRemoval), steps[^1], value);
    }

    private static SourceNode Value(string text, Origin origin)
    {
        SourceNode? json = NodeParser.TryParse(text, origin);
        if (json?.Kind is JsonValueKind.String or JsonValueKind.Null)
        {
            return json;
        }

        SourceNode value = json ?? new SourceNode(JsonValueKind.String, origin, text);
        value.BareText = text;
        return value;
    }

    /// <summary>The index among the holder's children that a step names; their count for a new one.</summary>
    private static int IndexOf(SourceNode holder, string path, string step, Origin origin, bool mayAdd)
    {
        int count = holder.Children.Count;
        switch (holder.Kind)
        {
            case JsonValueKind.Object:
                int found = holder.Children.FindIndex(member => member.Key == step);
                return found >= 0 ? found : count;
            case JsonValueKind.Array:
                return KeyPath.Index(step) is { } index && (index < count || (mayAdd && index == count))
                    ? index
                    : throw origin.Fault(
                        path, $"has no item {Wording.Quote(step)}. Its {count} items are numbered from 0; [{count}] adds one.");
            default:
                throw origin.Fault(path, $"is {holder.Describe()}, and has no {Wording.Quote(step)} in it. Set it as a whole.");
        }
    }

    private static void Put(SourceNode holder, int at, string key, SourceNode value)
    {
        value.Key = key;
        if (at == holder.Children.Count)
        {
            holder.Children.Add(value);
        }
        else if (value.IsRemoval && holder.Kind == JsonValueKind.Array)
        {
            holder.Children.RemoveAt(at);
        }
        else
        {
            value.Replaces = !holder.Children[at].IsRemoval || holder.Children[at].Replaces;
            holder.Children[at] = value;
        }
    }
}
