using Mono.Cecil;
using Mono.Cecil.Rocks;

namespace NanoMote.Il.Dialect;

/// <summary>The rules on how types, fields and methods are declared.</summary>
internal static class DeclarationRules
{
    public static IEnumerable<Breach> Check(TypeDefinition type) =>
        CheckType(type).Concat(type.StoredFields().SelectMany(CheckField)).Concat(type.Methods.SelectMany(CheckMethod))
            .OfType<Breach>();

    private static IEnumerable<Breach?> CheckType(TypeDefinition type)
    {
        yield return TypeRules.Check(type, type);
        if (type.HasGenericParameters)
        {
            yield return new Breach(Rule.Generic, type.ShortName(), "A generic type fails on the mote.");
        }

        if (type.IsEnum && type.GetEnumUnderlyingType().MetadataType != MetadataType.Int32)
        {
            yield return new Breach(Rule.IntegerType, type.ShortName(), "An enum must be over int.");
        }
    }

    private static IEnumerable<Breach?> CheckField(FieldDefinition field)
    {
        yield return TypeRules.Check(field.FieldType, field);
        if (field.IsStatic && !field.IsInitOnly)
        {
            yield return new Breach(Rule.MutableStatic, field.ShortName(), "Simulated motes would share it. Make it readonly.");
        }
    }

    private static IEnumerable<Breach?> CheckMethod(MethodDefinition method)
    {
        if (method.HasGenericParameters)
        {
            yield return new Breach(Rule.Generic, method.ShortName(), "A generic method fails on the mote.");
        }

        if (method.DeclaringType.IsInterface && method.HasBody)
        {
            yield return new Breach(Rule.DefaultInterfaceMethod, method.ShortName(), "Move the body to a class.");
        }

        // A delegate's methods have no source, and the type itself is reported.
        if (method.IsRuntime)
        {
            yield break;
        }

        IEnumerable<TypeReference> used =
        [
            method.ReturnType,
            .. method.Parameters.Select(parameter => parameter.ParameterType),
            .. method.Body?.Variables.Select(local => local.VariableType) ?? [],
        ];
        foreach (TypeReference type in used)
        {
            yield return TypeRules.Check(type, method);
        }
    }
}
