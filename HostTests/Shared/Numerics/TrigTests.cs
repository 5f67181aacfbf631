using NanoMote.Numerics;

namespace NanoMote.HostTests.Numerics;

public class TrigTests
{
    private const double RadiansPerUnit = Math.Tau / Trig.Turn;

    private static IEnumerable<int> Angles => Enumerable.Range(-Trig.Turn, 2 * Trig.Turn)
        .Concat(Enumerable.Range(0, Trig.Turn).SelectMany(k => new[] { int.MinValue + k, int.MaxValue - k }));

    [Fact]
    public void The_sine_of_any_angle_is_within_3_hundred_thousandths() =>
        Sweep.Within(Angles, angle => (Trig.SinQ15(angle) / 32768.0, Math.Sin(angle * RadiansPerUnit), 3e-5));

    [Fact]
    public void The_cosine_of_any_angle_is_within_3_hundred_thousandths() =>
        Sweep.Within(Angles, angle => (Trig.CosQ15(angle) / 32768.0, Math.Cos(angle * RadiansPerUnit), 3e-5));

    [Fact]
    public void A_direction_is_within_a_milliradian_in_every_quadrant() => Sweep.Within(
        Sweep.Pairs(1L << 40, 50_000).SelectMany(p => new[] { p, (-p.A, p.B), (p.A, -p.B), (-p.A, -p.B) }),
        ((long Y, long X) v) => (Trig.Atan2(v.Y, v.X) * RadiansPerUnit, Math.Atan2(v.Y, v.X), 0.001));
}
