using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Estimation;

/// <summary>Weighing, fitting and resampling against the same sums in <c>double</c>.</summary>
public class CloudTests
{
    private const int Count = 500;

    public static TheoryData<int, int> Positions => new()
    {
        { Units.Span / 2, 1 << 16 },
        { Units.Span, 100 },
        { -Units.Span, 300 },
        { 0, Units.Span / 2 },
    };

    [Theory]
    [MemberData(nameof(Positions))]
    public void Weighing_gives_the_mean_covariance_and_effective_size_of_the_exact_weights(int middle, int spread)
    {
        ParticleCloud cloud = Cloud(middle, spread);
        QuadraticLikelihood cost =
            new(1) { AxxQ24 = 2 << 24, AxyQ24 = 1 << 24, AyyQ24 = 3 << 24, BxQ20 = 1 << 20, ByQ20 = -2 << 20 };
        double[] weights = [.. cloud.NegLogWeight.Select((before, i) =>
        {
            (double p, double q) = ((double)(cloud.X[i] - middle) / spread, (double)(cloud.Y[i] - middle) / spread);
            return Math.Exp((-before / 256.0) - ((p * p) + (p * q) + (1.5 * q * q) + p - (2 * q)));
        })];
        WeightUpdate weightUpdate = new();
        Estimate moments = new();

        weightUpdate.Run(cloud, cost, middle, middle, spread);
        weightUpdate.Accept(cloud, moments);

        double variance = Covariance(weights, cloud.X, cloud.X);
        Assert.Equal(Mean(weights, cloud.X), moments.X, 1 + (0.01 * spread));
        Assert.Equal(Mean(weights, cloud.Y), moments.Y, 1 + (0.01 * spread));
        Assert.Equal(variance, moments.VarX, 0.02 * variance);
        Assert.Equal(Covariance(weights, cloud.X, cloud.Y), moments.CovXY, 0.02 * variance);
        Assert.Equal(Covariance(weights, cloud.Y, cloud.Y), moments.VarY, 0.02 * variance);
        Assert.Equal(Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight), weightUpdate.EffectiveCount, 2.0);
    }

    [Theory]
    [InlineData(Units.Span / 2, 1 << 16)]
    [InlineData(-Units.Span, 1 << 14)]
    [InlineData(0, Units.Span / 2)]
    public void Particle_kernels_get_the_weights_positions_and_moments_of_their_own_Kalman_updates(int middle, int spread)
    {
        // With 64 particles a kernel has a fifth of the cloud's variance. Lengths below are in spreads from the middle.
        ParticleCloud cloud = Cloud(middle, spread);
        QuadraticLikelihood cost =
            new(1) { AxxQ24 = 2 << 24, AxyQ24 = 1 << 24, AyyQ24 = 3 << 24, BxQ20 = 1 << 20, ByQ20 = -2 << 20 };
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(2);
        Matrix<double> noise = CreateMatrix.DenseOfArray(new double[,] { { 2, 1 }, { 1, 3 } }).Inverse();
        Vector<double> reading = -noise * CreateVector.Dense([1.0, -2.0]);
        Matrix<double> precision = (noise + (identity / 5)).Inverse();
        Vector<double>[] positions =
            [.. cloud.X.Zip(cloud.Y, (x, y) => CreateVector.Dense<double>([x - middle, y - middle]) / spread)];
        double[] weights = [.. positions.Select(
            (at, i) => Math.Exp((-cloud.NegLogWeight[i] / 256.0) - ((reading - at) * precision * (reading - at) / 2)))];
        Vector<double>[] moved = [.. positions.Select(at => ((at + (precision * (reading - at) / 5)) * spread) + middle)];
        Matrix<double> kernel = (identity - (precision / 5)) / 5 * spread * spread;
        WeightUpdate weightUpdate = new();
        Estimate moments = new();

        weightUpdate.Run(cloud, cost, middle, middle, spread, new KernelMove(64));
        weightUpdate.Accept(cloud, moments);

        double variance = Covariance(weights, cloud.X, cloud.X);

        // The map's entries are whole numbers, and each multiplies an offset of up to 512 cells.
        Assert.All(moved, (position, i) =>
            Assert.InRange(double.Hypot(position[0] - cloud.X[i], position[1] - cloud.Y[i]), 0, (0.01 * spread) + 1450));
        Assert.Equal(Mean(weights, cloud.X), moments.X, 0.01 * spread);
        Assert.Equal(Mean(weights, cloud.Y), moments.Y, 0.01 * spread);
        Assert.Equal(variance + kernel[0, 0], moments.VarX, 0.03 * variance);
        Assert.Equal(Covariance(weights, cloud.X, cloud.Y) + kernel[0, 1], moments.CovXY, 0.03 * variance);
        Assert.Equal(Covariance(weights, cloud.Y, cloud.Y) + kernel[1, 1], moments.VarY, 0.03 * variance);
        Assert.Equal(Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight), weightUpdate.EffectiveCount, 2.0);
    }

    [Theory]
    [InlineData(-1_000_000)]
    [InlineData(1_000_000)]
    public void No_common_negative_log_weight_can_zero_the_weights(int cost)
    {
        ParticleCloud cloud = Cloud(0, 1000);
        Array.Fill(cloud.NegLogWeight, cost);
        WeightUpdate weightUpdate = new();

        weightUpdate.Run(cloud, new QuadraticLikelihood(1), 0, 0, 1000);

        Assert.Equal(Count, weightUpdate.EffectiveCount);
    }

    [Theory]
    [MemberData(nameof(Positions))]
    public void A_fitted_Gaussian_has_the_weighted_moments_of_all_four_components(int middle, int spread)
    {
        ParticleCloud cloud = Cloud(middle, spread);
        double[] weights = [.. cloud.NegLogWeight.Select(cost => Math.Exp(-cost / 256.0))];
        int[][] state = [cloud.X, cloud.Y, cloud.U, cloud.V];
        Gaussian fit = new();

        new GaussianFit().Run(cloud, new Estimate { X = middle, Y = middle }, spread, spread, fit);

        for (int row = 0; row < Gaussian.Size; row++)
        {
            Assert.Equal(Mean(weights, state[row]), fit.Mean[row], 1 + (0.01 * spread));
            for (int column = 0; column <= row; column++)
            {
                double exact = Covariance(weights, state[row], state[column]);
                Assert.Equal(exact, Matrix.Gram(fit.Factor, Gaussian.Size, row, column), 0.04 * spread * spread);
            }
        }
    }

    [Fact]
    public void Resampling_gives_each_particle_its_share_rounded_up_or_down_and_the_exact_share_on_average()
    {
        const int Trials = 400;
        double[] shares = [];
        int[] totals = new int[Count];
        SeededRandom random = new(1);
        for (int trial = 0; trial < Trials; trial++)
        {
            ParticleCloud cloud = Cloud(0, 1000);
            cloud.NegLogWeight[7] = ParticleCloud.NegLogLimit;
            long[] weights =
                [.. cloud.NegLogWeight.Select((x, i) => i == 7 ? 0L : ParticleCloud.Weights[x >> ParticleCloud.NegLogShift])];
            long total = weights.Sum();
            shares = [.. weights.Select(weight => (double)weight * Count / total)];
            int[] xs = [.. cloud.X];

            SystematicResampler.Resample(cloud, total, null, 0, 1, random);

            int[] children = new int[Count];
            int[] parents = [.. cloud.Mode.Select(mode => mode & 0xFFFF)];
            Array.ForEach(parents, parent => (children[parent], totals[parent]) = (children[parent] + 1, totals[parent] + 1));
            Assert.DoesNotContain(Enumerable.Range(0, Count), i => Math.Abs(children[i] - shares[i]) >= 1);
            Assert.Equal(parents.Select(parent => xs[parent]), cloud.X);
            Assert.DoesNotContain(cloud.NegLogWeight, cost => cost != 0);
        }

        Assert.All(Enumerable.Range(0, Count), i => Assert.Equal(shares[i], (double)totals[i] / Trials, 0.1));
    }

    [Fact]
    public void Copies_are_spread_about_their_parent_by_the_scatter()
    {
        ParticleCloud cloud = new(4096);
        Array.Fill(cloud.NegLogWeight, ParticleCloud.NegLogLimit, 1, cloud.Count - 1);
        cloud.U[0] = 9000;
        double[] equal = [.. cloud.NegLogWeight.Select(_ => 1.0)];

        SystematicResampler.Resample(cloud, ParticleCloud.Weights[0], [1000, 0, 600, 800], 500, 2000, new SeededRandom(1));

        Assert.Equal((0, 0, 9000), (cloud.X[0], cloud.Y[0], cloud.U[0]));
        Assert.Equal(1e6, Covariance(equal, cloud.X, cloud.X), 7e4);
        Assert.Equal(6e5, Covariance(equal, cloud.X, cloud.Y), 7e4);
        Assert.Equal(1e6, Covariance(equal, cloud.Y, cloud.Y), 7e4);
        Assert.Equal(9000, cloud.U.Average(), 30.0);
        Assert.Equal(500, cloud.V.Select(v => (double)v).StandardDeviation(), 25.0);
        Assert.Equal(2000, cloud.Mode.Select(mode => (double)(mode >> 16)).StandardDeviation(), 100.0);
    }

    [Fact]
    public void A_weight_is_the_exponential_of_its_negative_log_weight() => Assert.All(
        ParticleCloud.Weights, (weight, index) => Assert.Equal((1 << 22) * Math.Exp(-index / 16.0), weight, 0.6));

    /// <summary>A correlated cloud with uneven weights. Each particle's mode is its number.</summary>
    private static ParticleCloud Cloud(int middle, int spread)
    {
        Random random = new(1);
        ParticleCloud cloud = new(Count);
        for (int i = 0; i < Count; i++)
        {
            int common = random.Next(-spread, spread);
            cloud.X[i] = middle + common + random.Next(-spread, spread);
            cloud.Y[i] = middle + common + random.Next(-spread, spread);
            cloud.U[i] = random.Next(-spread, spread) - common;
            cloud.V[i] = random.Next(-spread, spread);
            cloud.NegLogWeight[i] = random.Next(3 * ParticleCloud.NatQ8);
            cloud.Mode[i] = i;
        }

        cloud.MinNegLogWeight = cloud.NegLogWeight.Min();
        return cloud;
    }

    private static double Mean(double[] weights, int[] values) =>
        weights.Zip(values, (w, value) => w * value).Sum() / weights.Sum();

    private static double Covariance(double[] weights, int[] first, int[] second)
    {
        (double firstMean, double secondMean) = (Mean(weights, first), Mean(weights, second));
        return weights.Select((weight, i) => weight * (first[i] - firstMean) * (second[i] - secondMean)).Sum() / weights.Sum();
    }
}
