using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Dialect;

/// <summary>Who may call whom. A virtual or interface call may reach any method that could implement it.</summary>
internal sealed class CallGraph(IReadOnlyList<MethodDefinition> bodies)
{
    private readonly ILookup<string, MethodDefinition> _virtuals = bodies.Where(method => method.IsVirtual).ToLookup(Signature);
    private readonly List<TypeDefinition> _types = [.. bodies.Select(method => method.DeclaringType).Distinct()];

    /// <summary>The roots and all that they may call, through methods that <paramref name="follow"/> accepts.</summary>
    public HashSet<MethodDefinition> Reach(IEnumerable<MethodDefinition> roots, Func<MethodDefinition, bool> follow)
    {
        HashSet<MethodDefinition> reached = [];
        Stack<MethodDefinition> open = new(roots);
        while (open.TryPop(out MethodDefinition? method))
        {
            if (reached.Add(method))
            {
                Callees(method).Where(callee => callee.HasBody && follow(callee)).ToList().ForEach(open.Push);
            }
        }

        return reached;
    }

    private IEnumerable<MethodDefinition> Callees(MethodDefinition caller) =>
        from instruction in caller.Body.Instructions
        let named = (instruction.Operand as MethodReference)?.Resolve()
        where named is not null
        from callee in named.IsVirtual && instruction.OpCode != OpCodes.Call ? Implementations(named) : [named]
        select callee;

    // An implementation can be inherited from a class that does not itself derive from the interface.
    private IEnumerable<MethodDefinition> Implementations(MethodDefinition slot)
    {
        var owners = _types.Where(type => Lineage(type).Contains(slot.DeclaringType)).SelectMany(Lineage).ToHashSet();
        return _virtuals[Signature(slot)].Where(method => owners.Contains(method.DeclaringType));
    }

    /// <summary>A type, its base classes and its interfaces, as far as they are under check.</summary>
    private static IEnumerable<TypeDefinition> Lineage(TypeDefinition type) =>
        type.Interfaces.Select(implemented => implemented.InterfaceType).Append(type.BaseType)
            .Select(parent => parent?.Resolve()).OfType<TypeDefinition>().SelectMany(Lineage).Append(type);

    // An explicit implementation is named Namespace.Interface.Method.
    private static string Signature(MethodDefinition method) =>
        $"{method.Name.Split('.')[^1]}({string.Join(',', method.Parameters.Select(parameter => parameter.ParameterType))})";
}
