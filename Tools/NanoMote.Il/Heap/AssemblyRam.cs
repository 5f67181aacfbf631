using System.Collections.Concurrent;
using System.Reflection;
using Mono.Cecil;
using NanoMote.Il.Metering;

namespace NanoMote.Il.Heap;

/// <summary>
/// Estimates the record that a 32-bit nanoCLR keeps in RAM for a loaded assembly, less its static fields.
/// The layout is that of <c>CLR_RT_Assembly::CreateInstance</c> in a build with the debugger.
/// </summary>
internal static class AssemblyRam
{
    private const int HeaderBytes = 140;
    private const int ReferenceBytes = 4;
    private const int TypeBytes = 8;
    private const int FieldBytes = 2;
    private const int MethodBytes = 3;

    private static readonly ConcurrentDictionary<string, int> _bytesByPath = new();

    public static int Of(Assembly assembly) => _bytesByPath.GetOrAdd(MeteredContext.PathOf(assembly), Estimate);

    public static int Estimate(string path)
    {
        using var module = ModuleDefinition.ReadModule(path);
        List<TypeDefinition> types = [.. module.AuthoredTypes()];
        int references =
            module.AssemblyReferences.Count + module.GetTypeReferences().Count() + module.GetMemberReferences().Count();
        return HeapWalker.WholeBlocks(
            HeaderBytes
            + ReferenceBytes * references
            + TypeBytes * types.Count
            + FieldBytes * types.Sum(type => type.StoredFields().Count())
            + MethodBytes * types.Sum(type => type.Methods.Count));
    }
}
