using NanoMote.Il.Dialect;

namespace NanoMote.HostTests.Il;

public class StartUpRuleTests
{
    [Theory]
    [InlineData(
        "static readonly int X = D.Y; class D { public static readonly int Y = 1; }",
        "static readonly int X = D.Y, Z = X; class D { public const int Y = 1; }")]
    [InlineData(
        "static readonly int X = D.F(); class D { static readonly int Y = 1; public static int F() => Y; }",
        "static readonly int X = D.F(); class D { public static int F() => 1; }")]
    public void A_static_initialiser_that_reads_another_type_is_caught(string breach, string legal) =>
        Snippet.Separates(Rule.StaticInitialiser, breach, legal);

    [Theory]
    [InlineData("object F() => new C();", "object o = new object();")]
    [InlineData("object F() => \"text\";", "object o = \"text\";")]
    [InlineData(
        "C() { F(); } void Step() => F(); object F() => new int[1];",
        "C() { G(); } void G() => F(); object F() => new int[1];")]
    [InlineData(
        "object F(int n) => n > 0 ? F(n - 1) : new int[1];",
        "C() { F(1); } object F(int n) => n > 0 ? F(n - 1) : new int[1];")]
    [InlineData(
        "interface I { object F(); } class D : I { object I.F() => new int[1]; } C(I i) { i.F(); } void G(I i) => i.F();",
        "interface I { object F(); } class D : I { object I.F() => new int[1]; } C(I i) { i.F(); }")]
    [InlineData(
        "C() { G(); } virtual public void G() { } class D : C { public override void G() => new C(); } void H() => G();",
        "C() { G(); } virtual public void G() { } class D : C { public override void G() => new C(); }")]
    public void Allocation_after_start_up_is_caught(string breach, string legal) =>
        Snippet.Separates(Rule.Allocation, breach, legal);

    [Theory]
    [InlineData("void F(Exception e) => throw e;", "C(int x) { if (x < 0) throw new ArgumentException(\"x\"); }")]
    [InlineData("void F() { try { F(); } catch { } }", "C() { try { F(); } catch { } } void F() { }")]
    public void Exceptions_after_start_up_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.Exception, breach, legal);

    [Fact]
    public void The_call_graph_crosses_assemblies()
    {
        byte[] library = Snippet.Compile("Library", "public static class Pool { public static int[] Make() => new int[4]; }");
        IReadOnlyList<Breach> CheckWith(string members) => DialectChecker.Check(
            new MemoryStream(library), new MemoryStream(Snippet.Compile("User", $"class C {{ {members} }}", library)));

        Assert.Empty(CheckWith("int[] a = Pool.Make();"));
        Breach breach = Assert.Single(CheckWith("int[] a = Pool.Make(); void Step() => a = Pool.Make();"));
        Assert.Equal((Rule.Allocation, "Pool.Make"), (breach.Rule, breach.Member));
    }
}
