using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Dialect;

/// <summary>
/// Only a tracker writes its fields and its estimate. They are public because a property costs a call on the nanoCLR.
/// </summary>
internal static class TrackerStateRule
{
    public static IEnumerable<Breach> Check(MethodDefinition method) =>
        from instruction in method.Body.Instructions
        let field = instruction.Operand as FieldReference
        where field?.DeclaringType.Name is "Tracker" or "MultiTargetTracker"
            && field.DeclaringType.FullName != method.DeclaringType.FullName
            && (Stores(instruction) || (field.FieldType.Name == "Estimate" && IsChanged(instruction, 0, method, [])))
        select new Breach(Rule.TrackerState, method.ShortName(), $"Writes {field.ShortName()}. Call a method of the tracker.");

    private static bool Stores(Instruction instruction) => instruction.OpCode.Code is Code.Stfld or Code.Ldflda;

    /// <summary>Follows the object that lies so deep in the stack after an instruction, through locals and calls.</summary>
    private static bool IsChanged(Instruction from, int depth, MethodDefinition method, HashSet<Instruction> seen)
    {
        Instruction next = from.OpCode.FlowControl == FlowControl.Branch ? (Instruction)from.Operand : from.Next;
        int pops = StackFlow.Pops(next, depth + 1);
        int operand = pops - depth - 1;
        bool IsChangedIn(MethodDefinition user, string load, int index) => user.Body.Instructions.Any(
            use => SlotOf(use, load) == index && seen.Add(use) && IsChanged(use, 0, user, seen));

        return next switch
        {
            _ when operand < 0 =>
                IsChanged(next, depth - pops + StackFlow.Pushes(method, next, new Slot[pops]).Length, method, seen),
            { OpCode.Code: Code.Dup } => IsChanged(next, 0, method, seen) || IsChanged(next, 1, method, seen),
            { Operand: MethodReference call } => call.Resolve() is { HasBody: true } callee
                && IsChangedIn(callee, "ldarg", next.OpCode.Code == Code.Newobj ? operand + 1 : operand),
            _ => SlotOf(next, "stloc") is int local ? IsChangedIn(method, "ldloc", local) : Stores(next) && operand == 0,
        };
    }

    /// <summary>The number of the local or argument, if the instruction is a form of the named opcode.</summary>
    private static int? SlotOf(Instruction instruction, string opcode) => instruction.OpCode.Name.Split('.')[0] != opcode ? null
        : (instruction.Operand as VariableDefinition)?.Index ?? (instruction.Operand as ParameterDefinition)?.Sequence
            ?? instruction.OpCode.Name[^1] - '0';
}
