using MathNet.Numerics.Distributions;
using NanoMote.Coding;

namespace NanoMote.HostTests.Coding;

public sealed class HistogramQuantizerTests
{
    private static readonly int[] _normalQ8 =
        [.. Enumerable.Range(0, 200).Select(i => (int)(256 * Normal.InvCDF(0, 1, (i + 0.5) / 200)))];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Normal_readings_take_close_to_their_entropy(bool hasParticles)
    {
        HistogramQuantizer quantizer = Built(lloydMax: false);
        if (!hasParticles)
        {
            quantizer = new(8, lloydMax: false);
            quantizer.BuildNormal();
        }

        int[] bins = [.. _normalQ8.Select(value => quantizer.BinOf(value))];
        double entropy = -bins.CountBy(bin => bin).Sum(bin => bin.Value / 200.0 * Math.Log2(bin.Value / 200.0));

        Assert.InRange(bins.Average(bin => quantizer.Code.Lengths[bin]), entropy, entropy + 0.15);
    }

    [Fact]
    public void Lloyd_Max_bins_have_less_squared_error_than_equal_ones() =>
        Assert.InRange(SquaredError(Built(lloydMax: true)) / SquaredError(Built(lloydMax: false)), 0.5, 0.85);

    [Fact]
    public void A_bin_that_no_particle_expects_is_short_where_noise_can_reach_it()
    {
        HistogramQuantizer quantizer = new(8, lloydMax: false);
        quantizer.Build(new int[16], 16, 256);

        Assert.InRange(quantizer.Code.Lengths[quantizer.BinOf(-200)], 1, 3);
        Assert.InRange(quantizer.Code.Lengths[quantizer.BinOf(-800)], 5, 8);
    }

    [Theory]
    [InlineData(-HistogramQuantizer.ReachQ8 - 1)]
    [InlineData(HistogramQuantizer.ReachQ8)]
    [InlineData(long.MaxValue)]
    public void A_value_outside_the_bins_is_an_escape(long valueQ8) => Assert.Equal(8, Built(lloydMax: false).BinOf(valueQ8));

    /// <summary>The particles account for 0.8 of a standard deviation and the noise for 0.6.</summary>
    private static HistogramQuantizer Built(bool lloydMax)
    {
        HistogramQuantizer quantizer = new(8, lloydMax);
        quantizer.Build([.. _normalQ8.Select(value => value * 4 / 5)], 200, 154);
        return quantizer;
    }

    private static double SquaredError(HistogramQuantizer quantizer) => _normalQ8.GroupBy(value => quantizer.BinOf(value))
        .Sum(bin => bin.Sum(value => Math.Pow(value - bin.Average(), 2)));
}
