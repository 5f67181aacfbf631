using System.Collections;
using System.Collections.Concurrent;
using System.Text.Json.Serialization.Metadata;

namespace NanoMote.Deployments;

/// <summary>A key of a record, with what the attributes on its property or constructor parameter declare.</summary>
internal sealed record DeclaredKey(string Name, Func<object, object?> Get, AllowedAttribute? Allowed, string? Sets)
{
    private static readonly ConcurrentDictionary<Type, DeclaredKey[]> _byRecord = new();

    /// <summary>The keys of a record; none for any other type.</summary>
    public static DeclaredKey[] Of(Type record) =>
        _byRecord.GetOrAdd(record, type => [.. JsonContract.Keys(JsonContract.Of(type)).Select(Of)]);

    public static DeclaredKey Of(JsonPropertyInfo key)
    {
        object[] attributes =
        [
            .. key.AttributeProvider?.GetCustomAttributes(false) ?? [],
            .. key.AssociatedParameter?.AttributeProvider?.GetCustomAttributes(false) ?? [],
        ];
        return new(key.Name, key.Get!, attributes.OfType<AllowedAttribute>().FirstOrDefault(),
            attributes.OfType<SetsAttribute>().FirstOrDefault()?.Target);
    }

    /// <summary>The first value, in a record or anywhere below it, that its key does not allow.</summary>
    public static Fault? FirstFault(Section at, object record) =>
        Of(record.GetType()).FirstFault(key => key.Check(at, key.Name, key.Get(record)));

    private Fault? Check(Section at, string name, object? value) => value switch
    {
        null => null,
        string or ValueType => Allowed?.Check(at, name, value),
        IDictionary map => map.Keys.Cast<string>().FirstFault(entry => Check(at.Member(name), entry, map[entry])),
        IEnumerable<object> list => at.Each(name, list, FirstFault),
        _ => FirstFault(at.Member(name), value),
    };
}
