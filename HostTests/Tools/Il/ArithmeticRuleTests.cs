using NanoMote.Il.Dialect;

namespace NanoMote.HostTests.Il;

public class ArithmeticRuleTests
{
    [Theory]
    [InlineData("float x;", "int x;")]
    [InlineData("int F(int x) => (int)(x * 0.5);", "int F(int x) => x * (int)(0.5 * 65536);")]
    [InlineData("double[] x;", "long[] x;")]
    public void Floating_point_is_caught(string breach, string legal) =>
        Snippet.Separates(Rule.FloatingPoint, breach, legal);

    [Theory]
    [InlineData("uint x;", "bool x;")]
    [InlineData("byte x;", "byte[][] x;")]
    [InlineData("void F(char c) { }", "void F(in int c) { }")]
    [InlineData("void F(out ulong x) => x = 1;", "void F(out long x) => x = 1;")]
    [InlineData("object x = new short[2];", "object x = new byte[2];")]
    [InlineData("void F() { for (short i = 0; i < 9; i++) F(); }", "void F() { for (int i = 0; i < 9; i++) F(); }")]
    [InlineData("enum E : long { A }", "enum E { A } E e; E[] all;")]
    public void Unsigned_and_narrow_types_are_caught(string breach, string legal) =>
        Snippet.Separates(Rule.IntegerType, breach, legal);

    [Theory]
    [InlineData("int F(int x) => x >>> 1;", "int F(int x) => x >> 1;")]
    [InlineData("int F(int x) => (int)((uint)x / 3);", "int F(int x) => x / 3;")]
    [InlineData("long F(int x) => (uint)x;", "long F(int x) => x;")]
    [InlineData("bool F(int x, int n) => (uint)x < (uint)n;", "bool F(int x, long y, object o) => x != 0 & y != 0 & o != null;")]
    [InlineData("bool F(int x, int n) => (uint)x > (uint)n;", "bool F(int[] a) => a.Length > 0;")]
    [InlineData(
        "int F(int x, int n) { if ((uint)x > (uint)n) return 3; return 4; }",
        "int F(int x) { switch (x) { case 5: case 6: case 7: return 3; } return x is 1 or 2 or 3 ? 4 : 9; }")]
    [InlineData("int F(long x) => (int)((uint)x % 5);", "int F(long x) => x switch { 1 => 4, 2 => 9, 3 => 1, 4 => 7, _ => 0 };")]
    [InlineData("int F(int x) => (byte)x;", "void F(byte[] b, int x) => b[0] = x > 0 ? (byte)x : (byte)-x;")]
    public void Unsigned_operations_are_caught_but_not_the_forms_that_signed_source_compiles_to(string breach, string legal) =>
        Snippet.Separates(Rule.UnsignedOperation, breach, legal);

    [Theory]
    [InlineData("int F(byte[] b, int x) => b[0] | x;", "int F(byte[] b, int x) => x | b[0];")]
    [InlineData("int F(byte[] b) => b[0] << 8;", "int F(byte[] b) => 256 * b[0];")]
    [InlineData("int F(byte[] b) => -b[0];", "int F(byte[] b, int[] table) => table[b[0]];")]
    [InlineData("long F(byte[] b, long x) => x * b[0];", "long F(byte[] b, long x, int y) => x * (y + b[0]);")]
    [InlineData("int F(byte[] b) => b[0];", "bool F(byte[] b) => b[0] > 3;")]
    [InlineData("void F(byte[] b, int x) => F(b, b[0]);", "int x; void F(byte[] b, int[] a) { x = b[0]; a[0] = b[1]; }")]
    [InlineData("void F(byte[] b, int x) { x = b[0]; }", "void F(byte[] b, int x) { b[0] |= (byte)x; b[1]++; b[2] = b[3]; }")]
    [InlineData(
        "int F(byte[] b, int x) => (x > 0 ? x : b[0]) - x * x;",
        "int F(byte[] b, int x) => x * x - (x > 0 ? x : b[0]);")]
    [InlineData("int x; int F(byte[] b) => (x = b[0]) + 1;", "int x; int F(byte[] b) { x = b[0]; return x + 1; }")]
    [InlineData("int F(byte[][] b) => b[0][1];", "bool[] f; bool F(bool[][] b, ref bool r) => b[0][1] & f[0] | r;")]
    public void A_byte_is_caught_until_a_signed_left_operand_or_a_store_has_taken_it(string breach, string legal) =>
        Snippet.Separates(Rule.ByteOperand, breach, legal);

    [Theory]
    [InlineData("long F(long x) => 2147483648L * x;", "long F(long x) => 2147483647L * x;")]
    [InlineData("long F(long x) => 4294967295L - x;", "long F(long x) => 4294967296L - x;")]
    public void A_long_constant_that_compiles_as_unsigned_is_caught(string breach, string legal) =>
        Snippet.Separates(Rule.LongLiteral, breach, legal);

    [Theory]
    [InlineData("int F(int x) => checked(x + 1);", "int F(int x) => x + 1;")]
    [InlineData("int F(int[] a, long i) => a[i];", "int F(int[] a, long i) => a[(int)i];")]
    public void Checked_arithmetic_is_caught(string breach, string legal) =>
        Snippet.Separates(Rule.CheckedArithmetic, breach, legal);
}
