using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Deployments;

/// <summary>Derives the deployment file's JSON Schema from the model's records, their attributes and their comments.</summary>
internal static partial class DeploymentSchema
{
    private static readonly Dictionary<string, XElement> _comments = XDocument
        .Load(Path.ChangeExtension(typeof(Deployment).Assembly.Location, "xml"))
        .Descendants("member")
        .DistinctBy(member => (string)member.Attribute("name")!)
        .ToDictionary(member => (string)member.Attribute("name")!);

    public static JsonObject Build()
    {
        var options = new JsonSchemaExporterOptions { TreatNullObliviousAsNonNullable = true, TransformSchemaNode = Enrich };
        JsonObject schema = JsonContract.Of(typeof(Deployment)).GetJsonSchemaAsNode(options).AsObject();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "nanoMote deployment");

        // Two extensions of Visual Studio Code, which otherwise marks comments and trailing commas as errors.
        schema.Insert(2, "allowComments", true);
        schema.Insert(3, "allowTrailingCommas", true);
        schema["properties"]!.AsObject().Insert(0, "$schema", new JsonObject { ["type"] = "string" });
        schema["properties"]!["format"]!["minimum"] = 1;
        schema["properties"]!["format"]!["maximum"] = Deployment.CurrentFormat;
        return schema;
    }

    public static string Text() => Build().ToJsonString(
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";

    private static JsonNode Enrich(JsonSchemaExporterContext context, JsonNode node)
    {
        if (node is not JsonObject schema || schema.ContainsKey("$ref"))
        {
            return node;
        }

        if (schema["properties"] is JsonObject properties)
        {
            Close(schema, properties, context.TypeInfo);
        }

        string? description = context.PropertyInfo?.AttributeProvider is PropertyInfo property
            ? Summary($"P:{property.DeclaringType!.FullName}.{property.Name}")
            : Summary($"T:{context.TypeInfo.Type.FullName}");
        if (description is not null)
        {
            schema.Insert(0, "description", description);
        }

        if (context.PropertyInfo is { } key)
        {
            Limit(schema["additionalProperties"] as JsonObject ?? schema, DeclaredKey.Of(key).Allowed, key.IsSetNullable);
        }

        return schema;
    }

    private static void Limit(JsonObject schema, AllowedAttribute? allowed, bool isNullable)
    {
        switch (allowed)
        {
            case WithinAttribute range:
                schema["minimum"] = range.Min;
                if (double.IsFinite(range.Max))
                {
                    schema["maximum"] = range.Max;
                }

                break;
            case PositiveAttribute:
                schema["exclusiveMinimum"] = 0;
                break;
            case OneOfAttribute choice:
                string?[] names = isNullable ? [.. choice.Names, null] : [.. choice.Names];
                schema["enum"] = JsonSerializer.SerializeToNode(names);
                break;
        }
    }

    /// <summary>Allows only the keys that a file may set, and gives their defaults.</summary>
    private static void Close(JsonObject schema, JsonObject properties, JsonTypeInfo record)
    {
        schema["additionalProperties"] = false;
        foreach (JsonPropertyInfo key in record.Properties)
        {
            if (key.Set is null)
            {
                properties.Remove(key.Name);
            }
            else if (Default(key, record.Type) is { } value)
            {
                properties[key.Name]!["default"] = value;
            }
        }
    }

    /// <summary>The value that a key has when it is left out; null if it is required or then has none.</summary>
    private static JsonValue? Default(JsonPropertyInfo key, Type record)
    {
        if (key.IsRequired || record.IsAbstract)
        {
            return null;
        }

        ConstructorInfo constructor = record.GetConstructors().Single();
        object?[] arguments = [.. constructor.GetParameters().Select(each => each.HasDefaultValue ? each.DefaultValue : null)];
        return JsonSerializer.SerializeToNode(key.Get!(constructor.Invoke(arguments)), JsonContract.Options) as JsonValue;
    }

    private static string? Summary(string member) => _comments.GetValueOrDefault(member)?.Element("summary") is { } summary
        ? Spaces().Replace(string.Concat(summary.Nodes().Select(Plain)), " ").Trim()
        : null;

    /// <summary>A comment's text, with a reference to a property or parameter spelt as its key.</summary>
    private static string Plain(XNode node) => node switch
    {
        XElement { IsEmpty: true, FirstAttribute: { } reference } =>
            JsonNamingPolicy.SnakeCaseLower.ConvertName(reference.Value.Split('.')[^1]),
        XElement element => element.Value,
        XText text => text.Value,
        _ => "",
    };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
