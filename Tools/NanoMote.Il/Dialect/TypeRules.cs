using Mono.Cecil;

namespace NanoMote.Il.Dialect;

/// <summary>Which types mote code may hold in a field, a parameter, a local or an array.</summary>
internal static class TypeRules
{
    /// <summary>The breach in a use of <paramref name="type"/> by <paramref name="user"/>, if there is one.</summary>
    public static Breach? Check(TypeReference type, MemberReference user) =>
        Fault(type) is var (rule, cure) ? new Breach(rule, user.ShortName(), $"Uses {type.Name}. {cure}") : null;

    private static (Rule Rule, string Cure)? Fault(TypeReference type) => type switch
    {
        PointerType or FunctionPointerType or PinnedType => (Rule.Pointer, "Pointers fail on the mote; use an array."),
        GenericInstanceType or GenericParameter => (Rule.Generic, "Generics fail on the mote."),
        ArrayType { IsVector: false } => (Rule.MultiDimensionalArray, "It fails on the mote; use a flat or jagged array."),

        // The compiler holds the address of a byte array's element in a local for some compound assignments.
        ArrayType or ByReferenceType when ((TypeSpecification)type).ElementType.MetadataType == MetadataType.Byte => null,
        TypeSpecification wrapper => Fault(wrapper.ElementType),
        { FullName: "System.Single" or "System.Double" } => (Rule.FloatingPoint, "Use fixed point."),
        { MetadataType: MetadataType.Int32 or MetadataType.Int64 or MetadataType.Boolean or MetadataType.Void } => null,
        { IsPrimitive: true } => (Rule.IntegerType, "Use int or long; byte is for array elements only."),
        { IsValueType: true } when type.Resolve() is not { IsEnum: true } => (Rule.Struct, "Use a class or parallel arrays."),
        _ when IsDelegate(type) => (Rule.Delegate, "Use an interface."),
        _ => null,
    };

    private static bool IsDelegate(TypeReference type) =>
        type.FullName is "System.Action" or "System.Delegate" or "System.MulticastDelegate"
        || type.Resolve()?.BaseType?.FullName == "System.MulticastDelegate";
}
