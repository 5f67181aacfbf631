using NanoMote.Il.Dialect;

namespace NanoMote.HostTests.Il;

public class FeatureRuleTests
{
    [Theory]
    [InlineData("class Box<T> { }", "class Box { }")]
    [InlineData("void F<T>() { }", "void F() { }")]
    [InlineData("Func<int> f;", "interface I { int F(); } I f;")]
    public void Generics_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.Generic, breach, legal);

    [Theory]
    [InlineData("struct S { int x; }", "class S { int x; }")]
    [InlineData("void F(SpanByte s) { }", "static readonly int[] Table = { 1, 2, 3, 4, 5 };")]
    public void Structs_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.Struct, breach, legal);

    [Theory]
    [InlineData("int[,] x;", "int[][] x;")]
    [InlineData("object x = new int[2, 2];", "object x = new int[2][];")]
    public void Multi_dimensional_arrays_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.MultiDimensionalArray, breach, legal);

    [Theory]
    [InlineData("unsafe int F(int* p) => *p;", "int F(ref int p) => p;")]
    [InlineData(
        "unsafe int F(int n) { int* p = stackalloc int[n]; return p[0]; }",
        "int F(int[] p) { ref int first = ref p[0]; return first++; }")]
    public void Pointers_and_stackalloc_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.Pointer, breach, legal);

    [Theory]
    [InlineData("interface I { int F() => 1; }", "interface I { int F(); }")]
    public void Default_interface_methods_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.DefaultInterfaceMethod, breach, legal);

    [Theory]
    [InlineData("delegate void D();", "interface D { void Invoke(); }")]
    [InlineData("void F(Action a) { }", "int F(int x) { return G(x); static int G(int y) => y; }")]
    [InlineData("object o; C(int x) { o = (Action)(() => x++); }", "object o; C(C x) { o = x; }")]
    public void Delegates_and_closures_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.Delegate, breach, legal);

    [Theory]
    [InlineData("object o; C(int x) { o = x; }", "object o; C(int[] x) { o = x; }")]
    public void Boxing_is_caught_even_in_a_constructor(string breach, string legal) =>
        Snippet.Separates(Rule.Boxing, breach, legal);

    [Theory]
    [InlineData("static int x;", "static readonly int x = 1; const int Y = 2;")]
    [InlineData("static int X { get; set; }", "static int X { get; } = 1;")]
    public void A_mutable_static_field_is_caught(string breach, string legal) =>
        Snippet.Separates(Rule.MutableStatic, breach, legal);

    [Theory]
    [InlineData("void F(int[] a) => a.Clone();", "void F(int[] a) { Array.Copy(a, a, 1); Array.Copy(a, 0, a, 1, 1); }")]
    [InlineData("void F(int x) => BitConverter.GetBytes(x);", "void F(int[] a) => Array.Clear(a, 0, a.Length);")]
    public void Calls_to_the_core_library_are_caught_unless_listed(string breach, string legal) =>
        Snippet.Separates(Rule.LibraryCall, breach, legal);
}
