using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Metering;

/// <summary>A run of instructions that is entered only at its first and left only at its last. A call ends one.</summary>
internal sealed class BasicBlock(List<Instruction> instructions)
{
    public Instruction First => instructions[0];

    /// <summary>The instructions that the nanoCLR executes for this block, the core library's included.</summary>
    public int Executed =>
        instructions.Count + (Last.IsCall() && Last.Operand is MethodReference callee ? InCoreLibrary(callee) : 0);

    public int Allocations => instructions.Count(CecilExtensions.Allocates);

    /// <summary>Whether control passes from this block to another method.</summary>
    public bool LeavesMethod => Last.OpCode.FlowControl is FlowControl.Call or FlowControl.Return or FlowControl.Throw;

    private Instruction Last => instructions[^1];

    public static List<BasicBlock> Split(MethodBody body)
    {
        HashSet<Instruction> entries = [.. body.Instructions.SelectMany(CecilExtensions.JumpTargets)];
        entries.UnionWith(body.ExceptionHandlers.Select(handler => handler.TryStart));

        List<List<Instruction>> runs = [];
        foreach (Instruction instruction in body.Instructions)
        {
            if (instruction.Previous is null || entries.Contains(instruction) || EndsBlock(instruction.Previous))
            {
                runs.Add([]);
            }

            runs[^1].Add(instruction);
        }

        return [.. runs.Select(run => new BasicBlock(run))];
    }

    private static bool EndsBlock(Instruction instruction) =>
        instruction.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta);

    private static int InCoreLibrary(MethodReference callee) => CoreLibrary.InstructionsIn(callee) ?? 0;
}
