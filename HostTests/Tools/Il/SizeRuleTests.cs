using NanoMote.Il.Dialect;

namespace NanoMote.HostTests.Il;

public class SizeRuleTests
{
    // Each statement is nine bytes: ldarg.1, ldc.i4 and its operand, mul, starg.s and its operand.
    [Fact]
    public void Bytecode_near_its_limit_is_caught() =>
        Separates("bytecode", 6_560, 6_540, n => $"int F(int x) {{ {Repeat(n, _ => "x *= 1001;")} return x; }}");

    [Fact]
    public void Strings_near_their_limit_are_caught() =>
        Separates("strings", 59_000, 58_000, n => $"string s = \"{new string('a', n)}\";");

    [Fact]
    public void Array_initialiser_data_near_its_limit_is_caught() =>
        Separates("initialiser", 7_200, 7_199, n => $"static readonly long[] Table = {{ {Repeat(n, i => $"{i},")} }};");

    [Fact]
    public void Methods_of_one_kind_near_their_limit_are_caught() =>
        Separates("static methods", 230, 229, n => Repeat(n, i => $"static void F{i}() {{ }}") + "void G() { }");

    [Fact]
    public void Locals_near_their_limit_are_caught() =>
        Separates("locals", 230, 229, n => $"void G(out int x) => x = 0; void F() {{ {Repeat(n, i => $"G(out int v{i});")} }}");

    private static void Separates(string what, int tooMany, int enough, Func<int, string> members)
    {
        Breach breach = Assert.Single(Snippet.Check(members(tooMany)));

        Assert.Equal(Rule.SizeLimit, breach.Rule);
        Assert.Contains(what, breach.Message, StringComparison.Ordinal);
        Assert.Empty(Snippet.Check(members(enough)));
    }

    private static string Repeat(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));
}
