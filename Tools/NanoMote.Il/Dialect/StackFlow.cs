using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Dialect;

/// <summary>What an evaluation stack slot may hold. Where paths meet, the later member wins.</summary>
internal enum Slot
{
    Other,

    /// <summary>A bool, or an array of or reference to bools. IL loads bools and bytes with the same opcodes.</summary>
    Bools,

    /// <summary>A value loaded from a byte array.</summary>
    Byte,
}

/// <summary>Follows values through a method's evaluation stack, along every path, until nothing changes.</summary>
internal static class StackFlow
{
    /// <summary>Each reachable instruction with what it takes from the stack, left operand first.</summary>
    public static IEnumerable<(Instruction Instruction, Slot[] Operands)> Operands(MethodDefinition method)
    {
        Dictionary<Instruction, Slot[]> stacks = [];
        Stack<Instruction> open = [];
        void Reach(Instruction instruction, Slot[] stack)
        {
            Slot[]? known = stacks.GetValueOrDefault(instruction);
            Slot[] merged = known is null ? stack : [.. known.Zip(stack, (a, b) => a > b ? a : b)];
            if (known is null || !merged.SequenceEqual(known))
            {
                stacks[instruction] = merged;
                open.Push(instruction);
            }
        }

        Reach(method.Body.Instructions[0], []);
        foreach (ExceptionHandler handler in method.Body.ExceptionHandlers)
        {
            bool catches = handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter;
            Reach(handler.HandlerStart, catches ? [Slot.Other] : []);
            if (handler.FilterStart is not null)
            {
                Reach(handler.FilterStart, [Slot.Other]);
            }
        }

        while (open.TryPop(out Instruction? instruction))
        {
            Slot[] before = stacks[instruction];
            int kept = before.Length - Pops(instruction, before.Length);
            Slot[] after = [.. before[..kept], .. Pushes(method, instruction, before[kept..])];
            Array.ForEach(instruction.JumpTargets(), target => Reach(target, after));
            if (instruction.FallsThrough())
            {
                Reach(instruction.Next, after);
            }
        }

        return stacks.OrderBy(at => at.Key.Offset).Select(at => (at.Key, at.Value[^Pops(at.Key, at.Value.Length)..]));
    }

    public static int Pops(Instruction instruction, int depth) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 => 0,
        StackBehaviour.Pop1 or StackBehaviour.Popi or StackBehaviour.Popref => 1,
        StackBehaviour.Popi_popi_popi or StackBehaviour.Popref_popi_popi or StackBehaviour.Popref_popi_popi8
            or StackBehaviour.Popref_popi_popr4 or StackBehaviour.Popref_popi_popr8 or StackBehaviour.Popref_popi_popref => 3,
        StackBehaviour.Varpop when instruction.Operand is IMethodSignature callee =>
            callee.Parameters.Count
            + (callee.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0)
            + (instruction.OpCode.Code == Code.Calli ? 1 : 0),

        // ret and leave empty the stack.
        StackBehaviour.Varpop or StackBehaviour.PopAll => depth,
        _ => 2,
    };

    public static Slot[] Pushes(MethodDefinition method, Instruction step, Slot[] operands) => step.OpCode.Code switch
    {
        Code.Dup => [operands[0], operands[0]],
        Code.Ldelem_U1 or Code.Ldind_U1 => [operands[0] == Slot.Bools ? Slot.Other : Slot.Byte],
        Code.Ldelem_Ref or Code.Ldind_Ref => [operands[0]],
        Code.Call or Code.Callvirt or Code.Calli when IsVoid(((IMethodSignature)step.Operand).ReturnType) => [],
        _ when step.OpCode.StackBehaviourPush == StackBehaviour.Push0 => [],
        _ => [TypeOfResult(method, step)?.GetElementType().MetadataType == MetadataType.Boolean ? Slot.Bools : Slot.Other],
    };

    private static bool IsVoid(TypeReference type) =>
        type is IModifierType modified ? IsVoid(modified.ElementType) : type.MetadataType == MetadataType.Void;

    private static TypeReference? TypeOfResult(MethodDefinition method, Instruction step) => step.Operand switch
    {
        FieldReference field => field.FieldType,
        IMethodSignature callee => callee.ReturnType,
        VariableReference local => local.VariableType,
        ParameterReference parameter => parameter.ParameterType,
        TypeReference type => type,
        _ => step.OpCode.Code switch
        {
            >= Code.Ldloc_0 and <= Code.Ldloc_3 => method.Body.Variables[step.OpCode.Code - Code.Ldloc_0].VariableType,
            >= Code.Ldarg_0 and <= Code.Ldarg_3 =>
                method.Parameters.ElementAtOrDefault(step.OpCode.Code - Code.Ldarg_0 - (method.HasThis ? 1 : 0))?.ParameterType,
            _ => null,
        },
    };
}
