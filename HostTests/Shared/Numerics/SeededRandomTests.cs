using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Numerics;

public class SeededRandomTests
{
    private const int Draws = 200_000;

    [Fact]
    public void Reseeding_repeats_a_sequence()
    {
        SeededRandom random = new(7);
        int[] first = [.. Take(random.Next)];
        random.Reseed(7);

        Assert.Equal(first, Take(random.Next));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(26)]
    public void Successive_draws_are_uniform_and_independent_in_every_part_of_the_word(int shift)
    {
        SeededRandom random = new(0);

        AssertUniform(Take(() => (((random.Next() >> shift) & 63) << 6) + ((random.Next() >> shift) & 63)), 4096);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(28)]
    public void Neighbouring_seeds_start_unrelated_sequences(int shift)
    {
        int Start(int seed) => (new SeededRandom(seed).Next() >> shift) & 15;

        AssertUniform(Enumerable.Range(-Draws / 2, Draws).Select(k => (Start(2 * k) << 4) + Start((2 * k) + 1)), 256);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1000)]
    [InlineData(1L << 38)]
    public void A_bounded_draw_is_uniform_below_its_bound(long bound)
    {
        SeededRandom random = new(1);
        int bins = (int)Math.Min(bound, 1000);

        AssertUniform(Take(() => (int)(random.Below(bound) * bins / bound)), bins);
    }

    [Fact]
    public void A_normal_draw_has_mean_0_and_deviation_1()
    {
        (double mean, double deviation) = Take(new SeededRandom(1).NextNormalQ12).Select(n => n / 4096.0).MeanStandardDeviation();

        Assert.InRange(mean, -0.01, 0.01);
        Assert.InRange(deviation, 0.99, 1.01);
    }

    [Fact]
    public void The_two_upper_bytes_of_a_stream_are_uniform_and_independent()
    {
        int stream = new SeededRandom(1).NextStream();

        AssertUniform(Take(() => ((((stream *= SeededRandom.StreamMultiplier) >> 26) + 32) << 6) + ((stream >> 18) & 63)), 4096);
    }

    private static IEnumerable<int> Take(Func<int> draw) => Enumerable.Range(0, Draws).Select(_ => draw());

    private static void AssertUniform(IEnumerable<int> values, int bins)
    {
        int[] counts = new int[bins];
        foreach (int value in values)
        {
            counts[value]++;
        }

        double expected = counts.Average();
        double chiSquared = counts.Sum(count => (count - expected) * (count - expected) / expected);
        Assert.InRange(ChiSquared.CDF(bins - 1, chiSquared), 0.0005, 0.9995);
    }
}
