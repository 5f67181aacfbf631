using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il;

/// <summary>Facts about IL that the meter and the dialect checker share.</summary>
internal static class CecilExtensions
{
    /// <summary>"Type.Member", without the namespace.</summary>
    public static string ShortName(this MemberReference member) =>
        member.DeclaringType is null ? member.Name : $"{member.DeclaringType.ShortName()}.{member.Name}";

    public static bool IsStaticConstructor(this MethodDefinition method) => method.IsConstructor && method.IsStatic;

    /// <summary>Whether the instruction takes heap on the nanoCLR.</summary>
    public static bool Allocates(this Instruction instruction) =>
        instruction.OpCode.Code is Code.Newobj or Code.Newarr or Code.Box or Code.Ldstr;

    /// <summary>Whether the instruction is a call, a virtual call or <c>newobj</c>.</summary>
    public static bool IsCall(this Instruction instruction) => instruction.OpCode.FlowControl == FlowControl.Call;

    /// <summary>Whether the next instruction can follow this one without a jump.</summary>
    public static bool FallsThrough(this Instruction instruction) =>
        instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);

    public static Instruction[] JumpTargets(this Instruction instruction) => instruction.Operand switch
    {
        Instruction target => [target],
        Instruction[] targets => targets,
        _ => [],
    };
}
