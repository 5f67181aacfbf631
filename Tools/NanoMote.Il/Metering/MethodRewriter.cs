using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using static Mono.Cecil.Cil.Instruction;

namespace NanoMote.Il.Metering;

/// <summary>
/// Makes one method count its instructions. Each basic block adds its count to a local, which is handed to the thread's
/// tally only before a call, a return or a throw, so a flat loop pays one register addition a block.
/// </summary>
/// <remarks>A fault that the runtime raises, such as a bad index, loses the count held in that local.</remarks>
internal sealed class MethodRewriter(MethodDefinition rewritten)
{
    private readonly MethodDefinition _method = rewritten;
    private readonly MethodBody _body = rewritten.Body;

    public static void Rewrite(MethodDefinition method)
    {
        var rewriter = new MethodRewriter(method);
        method.Body.SimplifyMacros();
        method.Body.InitLocals = true;
        if (method.IsStaticConstructor())
        {
            rewriter.Exempt();
        }
        else if (method.Body.Instructions.Any(CecilExtensions.IsCall))
        {
            rewriter.CountCaller(MethodNames.Register(method.ShortName()));
        }
        else
        {
            rewriter.CountLeaf(MethodNames.Register(method.ShortName()));
        }

        method.Body.OptimizeMacros();
    }

    private void Exempt() => Surround([CallThread(nameof(ThreadTally.Suspend))], [CallThread(nameof(ThreadTally.Resume))]);

    private void CountLeaf(int id) => CountBlocks(() => [Create(OpCodes.Ldc_I4, id), CallThread(nameof(ThreadTally.Leaf))]);

    private void CountCaller(int id)
    {
        VariableDefinition tally = AddLocal(_method.Module.ImportReference(typeof(MethodTally)));
        VariableDefinition count = AddLocal(_method.Module.TypeSystem.Int64);
        CountBlocks(() =>
        [
            Create(OpCodes.Stloc, count),
            Create(OpCodes.Ldloc, tally),
            Create(OpCodes.Ldloc, count),
            CallTally(nameof(MethodTally.Add)),
        ]);
        Surround(
            [Create(OpCodes.Ldc_I4, id), CallThread(nameof(ThreadTally.Enter)), Create(OpCodes.Stloc, tally)],
            [Create(OpCodes.Ldloc, tally), CallTally(nameof(MethodTally.Exit))]);
    }

    /// <summary>Opens each block with its count. <paramref name="flush"/> makes code that consumes a count.</summary>
    private void CountBlocks(Func<Instruction[]> flush)
    {
        VariableDefinition pending = AddLocal(_method.Module.TypeSystem.Int64);
        ILProcessor il = _body.GetILProcessor();
        Dictionary<Instruction, Instruction> newStarts = [];
        foreach (BasicBlock block in BasicBlock.Split(_body))
        {
            long count = block.Executed;
            List<Instruction> code = [Create(OpCodes.Ldloc, pending), Create(OpCodes.Ldc_I8, count), Create(OpCodes.Add)];
            if (block.LeavesMethod)
            {
                code.AddRange([.. flush(), Create(OpCodes.Ldc_I8, 0L)]);
            }

            code.Add(Create(OpCodes.Stloc, pending));
            if (block.Allocations > 0)
            {
                code.AddRange([Create(OpCodes.Ldc_I4, block.Allocations), CallThread(nameof(ThreadTally.Allocate))]);
            }

            code.ForEach(instruction => il.InsertBefore(block.First, instruction));
            newStarts[block.First] = code[0];
        }

        Retarget(old => old is null ? null : newStarts[old]);
    }

    /// <summary>Turns the body into <c>before; try { body } finally { after }</c>.</summary>
    private void Surround(Instruction[] before, Instruction[] after)
    {
        Instruction[] exit = [Create(OpCodes.Ret)];
        VariableDefinition? result = null;
        if (_method.ReturnType.MetadataType != MetadataType.Void)
        {
            result = AddLocal(_method.ReturnType);
            exit = [Create(OpCodes.Ldloc, result), .. exit];
        }

        ILProcessor il = _body.GetILProcessor();
        foreach (Instruction ret in _body.Instructions.Where(instruction => instruction.OpCode == OpCodes.Ret).ToList())
        {
            (ret.OpCode, ret.Operand) = result is null ? (OpCodes.Nop, null) : (OpCodes.Stloc, result);
            il.InsertAfter(ret, Create(OpCodes.Leave, exit[0]));
        }

        foreach (ExceptionHandler inner in _body.ExceptionHandlers)
        {
            inner.HandlerEnd ??= after[0];
        }

        Instruction start = _body.Instructions[0];
        Array.ForEach(before, instruction => il.InsertBefore(start, instruction));
        Array.ForEach([.. after, Create(OpCodes.Endfinally), .. exit], il.Append);
        _body.ExceptionHandlers.Add(new ExceptionHandler(ExceptionHandlerType.Finally)
        {
            TryStart = start,
            TryEnd = after[0],
            HandlerStart = after[0],
            HandlerEnd = exit[0],
        });
    }

    private void Retarget(Func<Instruction?, Instruction?> moved)
    {
        foreach (Instruction instruction in _body.Instructions)
        {
            instruction.Operand = instruction.Operand switch
            {
                Instruction target => moved(target),
                Instruction[] targets => targets.Select(moved).ToArray(),
                var other => other,
            };
        }

        foreach (ExceptionHandler handler in _body.ExceptionHandlers)
        {
            handler.TryStart = moved(handler.TryStart);
            handler.TryEnd = moved(handler.TryEnd);
            handler.FilterStart = moved(handler.FilterStart);
            handler.HandlerStart = moved(handler.HandlerStart);
            handler.HandlerEnd = moved(handler.HandlerEnd);
        }
    }

    private VariableDefinition AddLocal(TypeReference type)
    {
        var local = new VariableDefinition(type);
        _body.Variables.Add(local);
        return local;
    }

    private Instruction CallThread(string name) => Call(typeof(ThreadTally), name);

    private Instruction CallTally(string name) => Call(typeof(MethodTally), name);

    private Instruction Call(Type type, string name) =>
        Create(OpCodes.Call, _method.Module.ImportReference(type.GetMethod(name)));
}
