using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Dialect;

/// <summary>The rules that an instruction breaks wherever it stands.</summary>
internal static class InstructionRules
{
    public static IEnumerable<Breach> Check(MethodDefinition method)
    {
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (Fault(instruction) is var (rule, message))
            {
                yield return new Breach(rule, method.ShortName(), message);
            }

            if (instruction is { OpCode.Code: Code.Newarr, Operand: TypeReference element }
                && TypeRules.Check(new ArrayType(element), method) is { } breach)
            {
                yield return breach;
            }
        }
    }

    /// <summary>Whether this is arithmetic whose low byte, all that is kept, does not depend on signedness.</summary>
    public static bool CombinesForByteStore(Instruction instruction) =>
        instruction.OpCode.Code is Code.Add or Code.Sub or Code.Mul or Code.And or Code.Or or Code.Xor
        && NarrowsForByteStore(instruction.Next);

    private static bool NarrowsForByteStore(Instruction instruction)
    {
        if (instruction.OpCode.Code != Code.Conv_U1)
        {
            return false;
        }

        // The first arm of ?: jumps forward to the store.
        Instruction next = instruction.Next;
        while (next is { OpCode.Code: Code.Br or Code.Br_S, Operand: Instruction target } && target.Offset > next.Offset)
        {
            next = target;
        }

        return next.OpCode.Code is Code.Stelem_I1 or Code.Stind_I1;
    }

    private static (Rule Rule, string Message)? Fault(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Ldc_R4 or Code.Ldc_R8 or Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un =>
            (Rule.FloatingPoint, "Computes in floating point. Use fixed point."),
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) =>
            (Rule.CheckedArithmetic, "Has checked arithmetic, or a long array index that needs a cast to int."),
        Code.Conv_U8 when IsConstant(instruction.Previous) =>
            (Rule.LongLiteral, "Has a long constant from 2^31 to 2^32 - 1. Compute it, or rescale to avoid it."),
        Code.Conv_U8 => (Rule.UnsignedOperation, "Widens a byte or an unsigned value (conv.u8). Store it in an int first."),
        _ when IsUnsigned(instruction) && !StandsForSignedSource(instruction) =>
            (Rule.UnsignedOperation, $"Has the unsigned operation {instruction.OpCode.Name}. Use signed arithmetic and masks."),
        Code.Localloc or Code.Calli or Code.Conv_U => (Rule.Pointer, "Pointers and stackalloc fail on the mote; use an array."),
        Code.Ldftn or Code.Ldvirtftn => (Rule.Delegate, "Makes a delegate or a closure. Use an interface."),
        Code.Box or Code.Unbox or Code.Unbox_Any or Code.Constrained => (Rule.Boxing, "Boxes or unboxes a value."),
        _ when instruction.Operand is MethodReference callee => CallFault(callee),
        _ => null,
    };

    private static (Rule Rule, string Message)? CallFault(MethodReference callee) => callee switch
    {
        { IsGenericInstance: true } or { DeclaringType.IsGenericInstance: true } =>
            (Rule.Generic, $"Calls {callee.ShortName()}. Generics fail on the mote."),
        { DeclaringType: ArrayType } =>
            (Rule.MultiDimensionalArray, $"Uses {callee.DeclaringType.Name}. It fails on the mote; use a flat or jagged array."),
        _ when callee.Resolve() is not null || CoreLibrary.InstructionsIn(callee) is not null => null,

        // The start-up rules decide where an exception may be made.
        { Name: ".ctor" } when callee.DeclaringType.Name.EndsWith("Exception", StringComparison.Ordinal) => null,
        _ => (Rule.LibraryCall, $"Calls {callee.ShortName()}, which is not known to be free of allocation."),
    };

    // bne.un is plain "not equal".
    private static bool IsUnsigned(Instruction instruction) =>
        instruction.OpCode.Code is Code.Conv_U1 or Code.Conv_U2 or Code.Conv_U4
        || (instruction.OpCode.Code is not (Code.Bne_Un or Code.Bne_Un_S)
            && instruction.OpCode.Name.Contains(".un", StringComparison.Ordinal));

    /// <summary>The unsigned forms that the compiler emits for signed source. None yields an unsigned operand.</summary>
    private static bool StandsForSignedSource(Instruction instruction) => instruction.OpCode.Code switch
    {
        // x != 0 and x != null as values.
        Code.Cgt_Un => RightOperand(instruction).OpCode.Code is Code.Ldc_I4_0 or Code.Ldnull,

        // The range test for neighbouring cases of a switch or a pattern.
        Code.Ble_Un or Code.Ble_Un_S or Code.Bgt_Un or Code.Bgt_Un_S => IsConstant(RightOperand(instruction)),

        // The jump table of a switch on a long.
        Code.Conv_U4 => instruction.Next.OpCode.Code == Code.Switch,

        // bytes[i] = (byte)x, and the cast in bytes[i] |= (byte)x.
        Code.Conv_U1 => NarrowsForByteStore(instruction) || CombinesForByteStore(instruction.Next),
        _ => false,
    };

    private static Instruction RightOperand(Instruction comparison) =>
        comparison.Previous.OpCode.Code == Code.Conv_I8 ? comparison.Previous.Previous : comparison.Previous;

    private static bool IsConstant(Instruction instruction) =>
        instruction.OpCode.Name.StartsWith("ldc.i", StringComparison.Ordinal);
}
