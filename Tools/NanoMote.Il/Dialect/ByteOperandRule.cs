using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Dialect;

/// <summary>
/// A value fresh from a byte array may be a right operand, be compared, index an array, or be stored in a field or an
/// element. A result takes its signedness from its left operand, so none of these can spread an unsigned value.
/// </summary>
internal static class ByteOperandRule
{
    public static IEnumerable<Breach> Check(MethodDefinition method)
    {
        foreach ((Instruction instruction, Slot[] operands) in StackFlow.Operands(method))
        {
            if (operands.Contains(Slot.Byte) && Misuse(instruction, operands[0] == Slot.Byte) is { } misuse)
            {
                yield return new Breach(
                    Rule.ByteOperand, method.ShortName(), $"A byte from an array is {misuse}. Write `signed | bytes[i]` first.");
            }
        }
    }

    private static string? Misuse(Instruction instruction, bool isLeft) => instruction.OpCode.Code switch
    {
        // As in bytes[i] |= mask, whose result goes straight back into an array.
        _ when InstructionRules.CombinesForByteStore(instruction) => null,
        Code.Add or Code.Sub or Code.Mul or Code.And or Code.Or or Code.Xor or Code.Div or Code.Rem or Code.Neg or Code.Not
            when isLeft => "the left operand of arithmetic",
        Code.Shl or Code.Shr when isLeft => "shifted",
        Code.Conv_I8 or Code.Conv_U8 => "widened",
        Code.Ret => "returned",
        Code.Call or Code.Callvirt or Code.Newobj => "passed as an argument",
        Code.Stloc_0 or Code.Stloc_1 or Code.Stloc_2 or Code.Stloc_3 or Code.Stloc_S or Code.Stloc
            or Code.Starg_S or Code.Starg => "stored in a local",
        _ => null,
    };
}
