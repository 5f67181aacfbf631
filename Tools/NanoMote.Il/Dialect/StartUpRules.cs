using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Dialect;

/// <summary>The rules that depend on when a method runs: only while a mote is being built, or also afterwards.</summary>
internal static class StartUpRules
{
    private const string Cure = "Only a constructor, or a method that only constructors call, may.";

    public static IEnumerable<Breach> Check(IReadOnlyList<MethodDefinition> bodies)
    {
        var graph = new CallGraph(bodies);
        HashSet<MethodDefinition> startUp = graph.Reach(bodies.Where(method => method.IsConstructor), _ => true);

        // A constructor that running code calls is reported once, at its newobj.
        HashSet<MethodDefinition> running = graph.Reach(bodies.Except(startUp), callee => !callee.IsConstructor);
        return bodies.Where(running.Contains).SelectMany(CheckRunning)
            .Concat(bodies.Where(CecilExtensions.IsStaticConstructor).SelectMany(method => CheckInitialiser(method, graph)));
    }

    private static IEnumerable<Breach> CheckRunning(MethodDefinition method)
    {
        // Boxing has a rule of its own.
        foreach (Instruction instruction in method.Body.Instructions.Where(at => at.Allocates() && at.OpCode != OpCodes.Box))
        {
            string what = instruction.Operand switch
            {
                MethodReference constructor => constructor.DeclaringType.Name,
                TypeReference element => $"an array of {element.Name}",
                _ => "a string",
            };
            yield return new Breach(Rule.Allocation, method.ShortName(), $"Allocates {what}. {Cure}");
        }

        if (method.Body.HasExceptionHandlers || method.Body.Instructions.Any(step => step.OpCode == OpCodes.Throw))
        {
            yield return new Breach(Rule.Exception, method.ShortName(), $"Throws, or has a try block. {Cure}");
        }
    }

    private static IEnumerable<Breach> CheckInitialiser(MethodDefinition initialiser, CallGraph graph) =>
        from method in graph.Reach([initialiser], _ => true)
        from instruction in method.Body.Instructions
        where instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda
        let field = (FieldReference)instruction.Operand
        where field.DeclaringType.Resolve() != initialiser.DeclaringType
        select new Breach(
            Rule.StaticInitialiser,
            initialiser.ShortName(),
            $"Reads {field.ShortName()} in {method.ShortName()}, and may get zero. Use a constant, or move the field.");
}
