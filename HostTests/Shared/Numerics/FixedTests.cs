using NanoMote.Numerics;

namespace NanoMote.HostTests.Numerics;

public class FixedTests
{
    [Fact]
    public void The_square_root_is_exact_up_to_2_to_the_62()
    {
        IEnumerable<long> aroundSquares = Sweep.UpTo(int.MaxValue, 50_000)
            .SelectMany(root => new[] { root * root, (root * root) + (2 * root) });

        Assert.DoesNotContain(Sweep.UpTo((1L << 62) - 1).Concat(aroundSquares), value =>
        {
            long root = Fixed.Sqrt(value);
            return root < 0 || root * root > value || (root + 1) * (root + 1) <= value;
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(long.MinValue)]
    public void The_root_and_the_logarithm_of_what_is_not_positive_are_0(long value) =>
        Assert.Equal((0, 0), (Fixed.Sqrt(value), Fixed.LnQ16(value)));

    [Fact]
    public void A_length_is_within_1_plus_a_millionth() => Sweep.Within(
        Sweep.Pairs(1 << 30, 50_000).SelectMany(p => new[] { (p.A, -p.B, 0), (-p.A, 0, p.B), (-p.A, p.B, p.A) }),
        ((long X, long Y, long Z) v) =>
        {
            double exact = double.Hypot(double.Hypot(v.X, v.Y), v.Z);
            return (Fixed.Hypot(v.X, v.Y, v.Z), exact, 1 + (exact / 1e6));
        });

    [Fact]
    public void A_length_is_never_0() => Assert.Equal(1, Fixed.Hypot(0, 0, 0));

    [Fact]
    public void Two_noises_add_in_quadrature_within_1_plus_1_point_5_percent() => Sweep.Within(
        Sweep.Pairs(1 << 28), p => (Fixed.Quadrature(p.A, p.B), double.Hypot(p.A, p.B), 1 + (0.015 * double.Hypot(p.A, p.B))));

    [Fact]
    public void The_logarithm_of_any_positive_value_is_within_a_hundred_thousandth() => Sweep.Within(
        Sweep.UpTo(long.MaxValue).Where(value => value > 0), value => (Fixed.LnQ16(value) / 65536.0, Math.Log(value), 1e-5));

    [Fact]
    public void The_exponential_is_within_1_plus_a_millionth_and_saturates()
    {
        Random random = new(1);
        IEnumerable<(long Scale, int XQ16)> inputs = Sweep.UpTo(1L << 31)
            .Select(scale => (scale, random.Next(-45 << 16, 45 << 16)))
            .Concat(Sweep.Edges(1L << 31).SelectMany(
                _ => Sweep.Edges(int.MaxValue).SelectMany(x => new[] { (int)x, (int)(-x - 1) }), (scale, x) => (scale, x)));

        Sweep.Within(inputs, input =>
        {
            double exact = Math.Min(input.Scale * Math.Exp(Math.Min(input.XQ16 / 65536.0, 100)), 1L << 62);
            return (Fixed.Exp(input.Scale, input.XQ16), exact, 1 + (exact / 1e6));
        });
    }

    [Fact]
    public void Clamping_and_its_kin_match_the_desktop_library()
    {
        long[] values = [-long.MaxValue, -1, 0, 1, 1L << 31, long.MaxValue];

        Assert.All(values.SelectMany(_ => values, (a, b) => (a, b)), pair => Assert.Equal(
            (Math.Min(pair.a, pair.b), Math.Max(pair.a, pair.b), Math.Abs(pair.a), Math.Clamp(pair.a, -1, 1)),
            (Fixed.Min(pair.a, pair.b), Fixed.Max(pair.a, pair.b), Fixed.Abs(pair.a), Fixed.Clamp(pair.a, -1, 1))));
    }
}
