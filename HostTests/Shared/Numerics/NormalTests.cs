using NanoMote.Numerics;
using Exact = MathNet.Numerics.Distributions.Normal;

namespace NanoMote.HostTests.Numerics;

public class NormalTests
{
    [Fact]
    public void The_tail_is_within_a_millionth_for_any_z() => Sweep.Within(
        Enumerable.Range(-9 << 12, 18 << 12).Append(int.MinValue).Append(int.MaxValue),
        zQ12 => (Normal.TailQ24(zQ12) / 16777216.0, Exact.CDF(0, 1, zQ12 / -4096.0), 1e-6));

    [Fact]
    public void The_quantiles_are_the_middles_of_equal_slices_with_a_variance_of_1()
    {
        double[] middles = [.. Enumerable.Range(0, 256).Select(k => Exact.InvCDF(0, 1, (k + 0.5) / 256))];
        double stretch = 4096 / Math.Sqrt(middles.Average(z => z * z));

        Assert.Equal(middles.Select(z => (int)Math.Round(z * stretch)), Normal.QuantilesQ12);
    }
}
