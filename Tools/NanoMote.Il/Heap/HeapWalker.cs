using System.Reflection;
using System.Runtime.CompilerServices;

namespace NanoMote.Il.Heap;

/// <summary>Adds up arrays and mote objects in the sizes of a 32-bit nanoCLR, each once. It stops at desktop objects.</summary>
internal sealed class HeapWalker
{
    /// <summary>The heap's unit, and the size of an object's header, of a field and of a reference in an array.</summary>
    public const int BlockBytes = 12;

    private const int ArrayHeaderBytes = 20;
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly HashSet<object> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Type, FieldInfo[]?> _fields = [];

    public static int WholeBlocks(int bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    /// <summary>The bytes of all that <paramref name="root"/> reaches and no earlier visit did.</summary>
    public int Visit(object? root)
    {
        int bytes = 0;
        Stack<object?> open = new([root]);
        while (open.TryPop(out object? item))
        {
            if (item is null or ValueType || !_seen.Add(item))
            {
                continue;
            }

            if (item is Array array)
            {
                bytes += WholeBlocks(ArrayHeaderBytes + array.Length * ElementBytes(array.GetType().GetElementType()!));
                Array.ForEach(array as object?[] ?? [], open.Push);
            }
            else if (MoteFields(item.GetType()) is { } fields)
            {
                bytes += BlockBytes * (1 + fields.Length);
                Array.ForEach(fields, field => open.Push(field.GetValue(item)));
            }
        }

        return bytes;
    }

    private static int ElementBytes(Type element) =>
        element.IsPrimitive || element.IsEnum ? RuntimeHelpers.SizeOf(element.TypeHandle) : BlockBytes;

    /// <summary>A mote type's instance fields, inherited ones included; null for a desktop type.</summary>
    private FieldInfo[]? MoteFields(Type type)
    {
        if (!_fields.TryGetValue(type, out FieldInfo[]? fields))
        {
            _fields[type] = fields = MoteAssemblies.IsMote(type.Assembly)
                ? [.. type.GetFields(OwnFields), .. MoteFields(type.BaseType!) ?? []]
                : null;
        }

        return fields;
    }
}
