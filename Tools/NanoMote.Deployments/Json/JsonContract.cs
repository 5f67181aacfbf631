using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace NanoMote.Deployments;

/// <summary>How records map to JSON. Keys are snake_case; a constructor parameter with no default is required.</summary>
internal static class JsonContract
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectRequiredConstructorParameters = true,
        IgnoreReadOnlyProperties = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static JsonSerializerOptions WithoutDefaults { get; } =
        new(Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { SkipDefaults } } };

    public static JsonTypeInfo Of(Type type)
    {
        Options.MakeReadOnly();
        return Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
    }

    /// <summary>The properties that a file may set.</summary>
    public static IEnumerable<JsonPropertyInfo> Keys(JsonTypeInfo record) => record.Properties.Where(key => key.Set is not null);

    private static void SkipDefaults(JsonTypeInfo record)
    {
        if (record is not { Kind: JsonTypeInfoKind.Object, Type.IsAbstract: false }
            || record.Type.GetConstructors() is not [var make])
        {
            return;
        }

        object blank = make.Invoke(new object?[make.GetParameters().Length]);
        foreach (JsonPropertyInfo key in Keys(record).Where(key => !key.IsRequired && key.Get is not null))
        {
            if (key.AssociatedParameter is null or { IsMemberInitializer: true })
            {
                object? usual = key.Get!(blank);
                key.ShouldSerialize = (_, value) => !Equals(value, usual);
            }
        }
    }
}
