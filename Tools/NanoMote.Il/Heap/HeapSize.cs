using System.Reflection;
using System.Runtime.Loader;

namespace NanoMote.Il.Heap;

/// <summary>The memory that a mote needs on a 32-bit nanoCLR. Call stacks and the runtime's own needs are left out.</summary>
/// <param name="ObjectBytes">The objects and arrays that the mote reaches, other than static tables.</param>
/// <param name="StaticBytes">The static fields of its assemblies, and what they reach.</param>
/// <param name="AssemblyBytes">An estimate of the runtime's tables for those assemblies. It is not in the total.</param>
internal sealed record HeapSize(int ObjectBytes, int StaticBytes, int AssemblyBytes)
{
    private const BindingFlags OwnStatics =
        BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public int TotalBytes => ObjectBytes + StaticBytes;

    /// <summary>Sizes a mote object, metered or not, with its type's assembly and the mote assemblies which that uses.</summary>
    /// <exception cref="ArgumentException">The root's type is not in a mote assembly.</exception>
    public static HeapSize Of(object root)
    {
        Type type = root.GetType();
        if (!MoteAssemblies.IsMote(type.Assembly))
        {
            throw new ArgumentException($"{type} is not a type of a mote assembly.", nameof(root));
        }

        HashSet<Assembly> assemblies = [];
        AddWithReferences(type.Assembly, assemblies);

        // Statics go first, so that a table which the mote also points to is counted as a table.
        var walker = new HeapWalker();
        int staticBytes = StaticBytesOf(assemblies, walker);
        return new HeapSize(walker.Visit(root), staticBytes, assemblies.Sum(AssemblyRam.Of));
    }

    /// <summary>The static fields of these assemblies, and what they reach.</summary>
    public static int StaticBytesOf(IEnumerable<Assembly> assemblies) => StaticBytesOf(assemblies, new HeapWalker());

    private static int StaticBytesOf(IEnumerable<Assembly> assemblies, HeapWalker walker) =>
        assemblies.SelectMany(StaticFields).Sum(field => HeapWalker.BlockBytes + walker.Visit(field.GetValue(null)));

    private static void AddWithReferences(Assembly assembly, HashSet<Assembly> found)
    {
        if (MoteAssemblies.IsMote(assembly) && found.Add(assembly))
        {
            AssemblyLoadContext context = AssemblyLoadContext.GetLoadContext(assembly)!;
            foreach (AssemblyName reference in assembly.GetReferencedAssemblies())
            {
                AddWithReferences(context.LoadFromAssemblyName(reference), found);
            }
        }
    }

    // Constants and array initialiser data stay in flash.
    private static IEnumerable<FieldInfo> StaticFields(Assembly assembly) =>
        assembly.GetTypes()
            .SelectMany(type => type.GetFields(OwnStatics))
            .Where(field => !field.IsLiteral && !field.Attributes.HasFlag(FieldAttributes.HasFieldRVA));
}
