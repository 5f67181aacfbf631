using System.Globalization;
using System.Text.Json;

namespace NanoMote.Deployments;

/// <summary>Reads a node as text, a number or a truth value, or says why it is not one.</summary>
internal static class Scalars
{
    /// <summary>Writes the node in the form that the serializer accepts for <paramref name="type"/>.</summary>
    public static void Copy(SourceNode node, Type type, string path, Utf8JsonWriter writer)
    {
        switch (Type.GetTypeCode(type))
        {
            case TypeCode.String:
                writer.WriteStringValue(Text(node, path));
                break;
            case TypeCode.Double:
                writer.WriteNumberValue(Number(node, path));
                break;
            case TypeCode.Int32 when !type.IsEnum:
                writer.WriteNumberValue(Whole(node, path));
                break;
            case TypeCode.Boolean:
                writer.WriteBooleanValue(Flag(node, path));
                break;
            default:
                throw new NotSupportedException($"{path} is a {type.Name}; a key's value is a string, double, int or bool.");
        }
    }

    public static string Text(SourceNode node, string path) =>
        node.BareText ?? (node.Kind == JsonValueKind.String
            ? node.Text
            : throw node.Origin.Fault(path, $"must be text in double quotes, not {node.Describe()}."));

    /// <summary>A whole number, which may be written as 12.0 or 1e3.</summary>
    public static int Whole(SourceNode node, string path) => Number(node, path) switch
    {
        < int.MinValue or > int.MaxValue => throw TooLarge(node, path),
        double value when double.IsInteger(value) => (int)value,
        _ => throw node.Origin.Fault(path, $"must be a whole number, not {node.Describe()}."),
    };

    private static double Number(SourceNode node, string path)
    {
        bool finite = double.TryParse(node.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value);

        // On a command line .5 and +3 are numbers too, though not in JSON.
        if (finite && (node.Kind == JsonValueKind.Number || node.BareText is not null))
        {
            return value;
        }

        string cure = finite ? "Remove the quotes." : "Write it like 12 or 0.5, with no unit.";
        throw node.Kind == JsonValueKind.Number
            ? TooLarge(node, path)
            : node.Origin.Fault(path, $"must be a number, not {node.Describe()}. {cure}");
    }

    private static bool Flag(SourceNode node, string path) => node.Kind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw node.Origin.Fault(path, $"must be true or false, without quotes, not {node.Describe()}."),
    };

    private static InputException TooLarge(SourceNode node, string path) =>
        node.Origin.Fault(path, $"{node.Describe()} is too large. Give a smaller number.");
}
