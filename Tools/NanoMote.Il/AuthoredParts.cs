using Mono.Cecil;

namespace NanoMote.Il;

/// <summary>Sorts an assembly's contents into what its author wrote and what the compiler added.</summary>
internal static class AuthoredParts
{
    /// <summary>The types, less the compiler's own attributes and its holder of array initialiser data.</summary>
    public static IEnumerable<TypeDefinition> AuthoredTypes(this ModuleDefinition module) =>
        module.GetTypes().Where(type => type.Name != "<Module>" && !IsCompilerSupport(type));

    /// <summary>The fields that take storage. A constant is compiled into its uses.</summary>
    public static IEnumerable<FieldDefinition> StoredFields(this TypeDefinition type) =>
        type.Fields.Where(field => !field.IsLiteral);

    private static bool IsCompilerSupport(TypeDefinition type) =>
        type.FullName.StartsWith("<PrivateImplementationDetails>", StringComparison.Ordinal)
        || type.CustomAttributes.Any(attribute => attribute.AttributeType.FullName == "Microsoft.CodeAnalysis.EmbeddedAttribute");
}
