using Mono.Cecil;

namespace NanoMote.Il.Dialect;

/// <summary>Finds what would fail, allocate or give other results on the nanoCLR, though it compiles.</summary>
internal static class DialectChecker
{
    /// <summary>Checks mote assemblies as one program. The list must hold every mote assembly that they use.</summary>
    /// <exception cref="ArgumentException">One is not a mote assembly, or uses an assembly that is not listed.</exception>
    public static IReadOnlyList<Breach> Check(params IEnumerable<string> paths) =>
        Check(paths.Select(path => new MemoryStream(File.ReadAllBytes(path))));

    /// <inheritdoc cref="Check(IEnumerable{string})"/>
    public static IReadOnlyList<Breach> Check(params IEnumerable<Stream> images)
    {
        using var assemblies = new AssemblySet(images);
        List<TypeDefinition> types = [.. assemblies.Modules.SelectMany(module => module.AuthoredTypes())];
        List<MethodDefinition> bodies = [.. types.SelectMany(type => type.Methods).Where(method => method.HasBody)];
        IEnumerable<Breach> breaches =
        [
            .. types.SelectMany(DeclarationRules.Check),
            .. bodies.SelectMany(InstructionRules.Check),
            .. bodies.SelectMany(ByteOperandRule.Check),
            .. bodies.SelectMany(TrackerStateRule.Check),
            .. StartUpRules.Check(bodies),
            .. assemblies.Modules.SelectMany(SizeRules.Check),
        ];
        return [.. breaches.Distinct()];
    }
}
