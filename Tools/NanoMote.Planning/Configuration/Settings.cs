using System.Reflection;
using System.Text.RegularExpressions;
using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>Copies the keys that have a <see cref="SetsAttribute"/> into the motes' configuration objects.</summary>
/// <param name="deployment">The record whose keys are copied, with those of the records in it but not of lists.</param>
/// <param name="scale">Gives the step and the unit of length.</param>
internal sealed partial class Settings(object deployment, FieldScale scale)
{
    private readonly ILookup<string, (DeclaredKey Key, object Value)> _byClass =
        Find(deployment).ToLookup(setting => setting.Key.Sets!.Split('.')[0]);

    /// <summary>Sets the fields that keys name. A key that is null leaves its field alone.</summary>
    public T Fill<T>(T config)
        where T : class
    {
        foreach ((DeclaredKey key, object value) in _byClass[typeof(T).Name])
        {
            FieldInfo field = typeof(T).GetField(key.Sets!.Split('.')[1]) ?? throw new MissingFieldException(key.Sets);
            field.SetValue(config, Convert(key, value, field));
        }

        return config;
    }

    private static IEnumerable<(DeclaredKey Key, object Value)> Find(object record) => DeclaredKey.Of(record.GetType())
        .SelectMany(key => key.Get(record) is not { } value ? [] : key.Sets is null ? Find(value) : [(key, value)]);

    /// <summary>A name becomes its index in the key's list. The endings of the two names say how to convert a real.</summary>
    private object Convert(DeclaredKey key, object value, FieldInfo field) => (value, key.Allowed) switch
    {
        (string name, OneOfAttribute choice) =>
            field.FieldType == typeof(bool) ? name != choice.Names[0] : Array.IndexOf(choice.Names, name),
        (double real, _) => (key.Name.Split('_')[^1], Unit().Match(field.Name).Value) switch
        {
            ("s", "Steps") => (int)Math.Ceiling(Math.Round(real / scale.StepS, 6)),
            ("s", "Ms") => (int)Math.Round(real * 1000),
            ("m", "") => scale.Length(real),
            (_, ['Q', .. string bits]) => (int)Math.Round(Math.ScaleB(real, int.Parse(bits, provider: null))),
            _ => throw new InvalidOperationException($"The names {key.Name} and {key.Sets} do not give a conversion."),
        },
        _ => value,
    };

    [GeneratedRegex(@"(Steps|Ms|Q\d+)$")]
    private static partial Regex Unit();
}
