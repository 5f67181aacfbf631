using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMote.Il.Dialect;

/// <summary>The limits of nanoFramework's assembly format. Coming within a tenth of one is a breach.</summary>
internal static class SizeRules
{
    private const int TableBytes = 65_536;
    private const int InitialiserBytes = 64_000;
    private const int MaxInAByte = 255;

    public static IEnumerable<Breach> Check(ModuleDefinition module) =>
        from size in Measure(module)
        where size.Used * 10L >= size.Limit * 9L
        select new Breach(Rule.SizeLimit, size.Owner, $"Has {size.Used} {size.What}; the limit is {size.Limit}. Split it.");

    private static IEnumerable<(string Owner, string What, int Used, int Limit)> Measure(ModuleDefinition module)
    {
        string assembly = module.Assembly.Name.Name;
        List<TypeDefinition> types = [.. module.AuthoredTypes()];
        List<MethodDefinition> bodies = [.. types.SelectMany(type => type.Methods).Where(method => method.HasBody)];
        List<Instruction> code = [.. bodies.SelectMany(method => method.Body.Instructions)];
        int data = module.GetTypes().SelectMany(type => type.Fields).Sum(field => field.InitialValue.Length);

        yield return (assembly, "bytes of bytecode", code.Sum(BytesOnMote), TableBytes);
        yield return (assembly, "bytes of strings", StringBytes(module, types, code), TableBytes);
        yield return (assembly, "bytes of array initialiser data", data, InitialiserBytes);
        foreach (TypeDefinition type in types)
        {
            foreach ((string kind, int count) in type.Methods.CountBy(Kind))
            {
                yield return (type.ShortName(), $"{kind} methods", count, MaxInAByte);
            }
        }

        foreach (MethodDefinition method in bodies)
        {
            yield return (method.ShortName(), "locals", method.Body.Variables.Count, MaxInAByte);
        }
    }

    private static string Kind(MethodDefinition method) => method.IsStatic ? "static" : method.IsVirtual ? "virtual" : "instance";

    // The metadata processor shortens tokens and jumps from four bytes to two.
    private static int BytesOnMote(Instruction instruction) => instruction.OpCode.OperandType switch
    {
        OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineString
            or OperandType.InlineBrTarget => instruction.GetSize() - 2,
        OperandType.InlineSwitch => 2 + 2 * instruction.JumpTargets().Length,
        _ => instruction.GetSize(),
    };

    // Names share one table with the literals. Each is held once, in UTF-8, with a terminator.
    private static int StringBytes(ModuleDefinition module, List<TypeDefinition> types, List<Instruction> code)
    {
        HashSet<string> strings =
        [
            .. types.Concat(module.GetTypeReferences()).SelectMany(type => new[] { type.Namespace, type.Name }),
            .. types.SelectMany(type => type.StoredFields()).Select(field => field.Name),
            .. types.SelectMany(type => type.Methods).Concat(module.GetMemberReferences()).Select(member => member.Name),
            .. code.Select(instruction => instruction.Operand).OfType<string>(),
        ];
        return strings.Sum(text => Encoding.UTF8.GetByteCount(text) + 1);
    }
}
