using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace NanoMote.Deployments;

/// <summary>
/// Turns nodes into a record. It checks them against the serializer's own metadata, so that each fault is reported with
/// its origin and cure, and hands the serializer clean JSON. It knows no particular record.
/// </summary>
internal sealed class RecordBinder(Utf8JsonWriter writer)
{
    public static T Bind<T>(SourceNode root)
    {
        var clean = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(clean))
        {
            new RecordBinder(writer).Copy(root, typeof(T), "");
        }

        return JsonSerializer.Deserialize<T>(clean.WrittenSpan, JsonContract.Options)!;
    }

    private static void Expect(SourceNode node, JsonValueKind kind, string path)
    {
        if (node.Kind != kind)
        {
            string wanted = kind == JsonValueKind.Array ? "a list in [ ]" : "an object in { }";
            string cure = node.BareText is null ? "" : " Write it as JSON, inside single quotes so that the shell keeps it.";
            throw node.Origin.Fault(path, $"must be {wanted}, not {node.Describe()}.{cure}");
        }
    }

    private static void ExpectObject(SourceNode node, string path)
    {
        Expect(node, JsonValueKind.Object, path);
        var seen = new Dictionary<string, SourceNode>();
        foreach (SourceNode member in node.Children)
        {
            if (!seen.TryAdd(member.Key, member))
            {
                Origin first = seen[member.Key].Origin;
                string where = first.IsOverride ? "" : $", first on line {first.Line}";
                throw member.Origin.Fault(KeyPath.Member(path, member.Key), $"is given twice{where}. Remove one.");
            }
        }
    }

    private static InputException Missing(SourceNode holder, string path, string key, string cure) =>
        holder.Member(key) is { } removal
            ? removal.Origin.Fault(KeyPath.Member(path, key), "is required, and cannot be removed. Give it a value.")
            : holder.Origin.Fault(KeyPath.Member(path, key), $"is required but missing. {cure}");

    private static InputException UnknownKey(SourceNode member, string path, IReadOnlyCollection<string> keys)
    {
        string cure = Wording.Likely(member.Key, keys) is { } likely
            ? $"Did you mean \"{likely}\"?"
            : $"Remove it, or use one of: {Wording.List(keys)}.";
        return member.Origin.Fault(KeyPath.Member(path, member.Key), $"unknown key. {cure}");
    }

    private void Copy(SourceNode node, Type type, string path)
    {
        JsonTypeInfo contract = JsonContract.Of(type);
        switch (contract.Kind)
        {
            case JsonTypeInfoKind.Object:
                CopyRecord(node, contract, path);
                break;
            case JsonTypeInfoKind.Dictionary:
                CopyDictionary(node, contract.ElementType!, path);
                break;
            case JsonTypeInfoKind.Enumerable:
                CopyList(node, contract.ElementType!, path);
                break;
            default:
                Scalars.Copy(node, contract.Type, path, writer);
                break;
        }
    }

    private void CopyList(SourceNode node, Type itemType, string path)
    {
        Expect(node, JsonValueKind.Array, path);
        writer.WriteStartArray();
        for (int i = 0; i < node.Children.Count; i++)
        {
            Copy(node.Children[i], itemType, KeyPath.Item(path, i));
        }

        writer.WriteEndArray();
    }

    private void CopyDictionary(SourceNode node, Type valueType, string path)
    {
        ExpectObject(node, path);
        writer.WriteStartObject();
        foreach (SourceNode member in node.Children)
        {
            if (!member.IsRemoval)
            {
                writer.WritePropertyName(member.Key);
                Copy(member, valueType, KeyPath.Member(path, member.Key));
            }
            else if (!member.Replaces)
            {
                throw UnknownKey(member, path, [.. node.Children.Where(other => !other.IsRemoval).Select(other => other.Key)]);
            }
        }

        writer.WriteEndObject();
    }

    private void CopyRecord(SourceNode node, JsonTypeInfo contract, string path)
    {
        ExpectObject(node, path);
        writer.WriteStartObject();
        string? kindKey = contract.PolymorphismOptions?.TypeDiscriminatorPropertyName;
        JsonPropertyInfo[] keys = [.. JsonContract.Keys(kindKey is null ? contract : CopyKind(node, contract, path))];
        foreach (SourceNode member in node.Children.Where(member => member.Key != kindKey))
        {
            if (Array.Find(keys, key => key.Name == member.Key) is { } known)
            {
                CopyMember(member, known, KeyPath.Member(path, member.Key));
            }
            else if (!member.Origin.IsOverride && node.Member(kindKey ?? "") is { Replaces: true } kind)
            {
                throw kind.Origin.Fault(
                    KeyPath.Member(path, member.Key),
                    $"is not a key of {Wording.Quote(kind.Text)}. Set it to null, or set {path} as a whole.");
            }
            else if (!(member.IsRemoval && member.Replaces))
            {
                throw UnknownKey(member, path, [.. keys.Select(key => key.Name).Prepend(kindKey).OfType<string>()]);
            }
        }

        if (Array.Find(keys, key => key.IsRequired && node.Member(key.Name) is null or { IsRemoval: true }) is { } missing)
        {
            throw Missing(node, path, missing.Name, "Add it.");
        }

        writer.WriteEndObject();
    }

    private void CopyMember(SourceNode member, JsonPropertyInfo key, string path)
    {
        if (member.Kind != JsonValueKind.Null)
        {
            writer.WritePropertyName(key.Name);
            Copy(member, key.PropertyType, path);
        }
        else if (!member.IsRemoval && (key.IsRequired || !key.IsSetNullable))
        {
            string cure = key.IsRequired ? "Give it a value." : "Give it a value, or leave the key out.";
            throw member.Origin.Fault(path, $"cannot be null. {cure}");
        }
    }

    /// <summary>Writes the key that selects a derived record, which the serializer wants first. Returns that record.</summary>
    private JsonTypeInfo CopyKind(SourceNode node, JsonTypeInfo contract, string path)
    {
        string key = contract.PolymorphismOptions!.TypeDiscriminatorPropertyName;
        Dictionary<string, Type> kinds = contract.PolymorphismOptions.DerivedTypes
            .ToDictionary(derived => (string)derived.TypeDiscriminator!, derived => derived.DerivedType);
        if (node.Member(key) is not { IsRemoval: false } member)
        {
            throw node.Children.Find(other => !other.IsRemoval && Wording.Likely(other.Key, [key]) is not null) is { } misspelt
                ? UnknownKey(misspelt, path, [key])
                : Missing(node, path, key, $"Add it, with one of: {Wording.List(kinds.Keys)}.");
        }

        string kindPath = KeyPath.Member(path, key);
        string kind = Scalars.Text(member, kindPath);
        if (!kinds.TryGetValue(kind, out Type? type))
        {
            throw member.Origin.Fault(kindPath, $"unknown {key} {Wording.Quote(kind)}. {Wording.Suggest(kind, kinds.Keys)}");
        }

        writer.WriteString(key, kind);
        return JsonContract.Of(type);
    }
}
