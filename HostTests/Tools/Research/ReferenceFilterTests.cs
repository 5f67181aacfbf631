using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.Experiments;
using NanoMote.HostTests.Cli;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Research;

public sealed class ReferenceFilterTests
{
    private static readonly double[][] _grid = [.. Enumerable.Range(-200, 401).Select(i => new[] { i * 0.05 })];

    [Theory]
    [InlineData("kalman", 1e-8)]
    [InlineData("unscented", 1e-8)]
    [InlineData("grid", 1e-6)]
    [InlineData("bootstrap", 0.03)]
    [InlineData("gaussian", 0.03)]
    public void A_reference_filter_gives_the_closed_form_posterior_of_a_linear_step(string name, double tolerance)
    {
        Belief start = Scalar(1, 1);
        IReferenceFilter filter = name switch
        {
            "kalman" => new KalmanFilter(start),
            "unscented" => new UnscentedFilter(start),
            "grid" => new GridFilter(_grid, start),
            "bootstrap" => new BootstrapFilter(start, 20_000, new Random(1)),
            _ => new GaussianParticleFilter(start, 20_000, new Random(1)),
        };

        // The prediction is N(0.5, 1), and the reading says N(2, 0.25).
        filter.Step(new(x => [x[0] / 2], Scalar(0, 0.75).Covariance), new(x => [(2 * x[0]) - 4], Scalar(0, 1).Covariance));

        Assert.Equal(1.7, filter.Belief.Mean[0], tolerance);
        Assert.Equal(0.2, filter.Belief.Covariance[0, 0], tolerance);
    }

    [Fact]
    public void The_unscented_filter_gets_the_mean_of_a_square_that_the_extended_one_misses()
    {
        IReferenceFilter[] filters = [new UnscentedFilter(Scalar(1, 4)), new KalmanFilter(Scalar(1, 4))];

        Array.ForEach(filters, filter => filter.Step(new(x => [x[0] * x[0]], Scalar(0, 1).Covariance), null));

        Assert.Equal([5, 1], filters.Select(filter => Math.Round(filter.Belief.Mean[0], 6)));
    }

    [Fact]
    public void The_divergences_on_a_grid_are_those_of_the_closed_form()
    {
        (Belief posterior, Belief other) = (Scalar(0.3, 0.8), Scalar(-0.2, 1.5));

        (Divergence summed, Divergence exact) =
            (Divergence.Of(new GridFilter(_grid, posterior), 0.05, other), Divergence.Of(posterior, other));

        Assert.Equal((Math.Log(1.5 / 0.8) + (1.05 / 1.5) - 1) / 2, exact.Kl, 1e-9);
        Assert.Equal(exact.Kl, summed.Kl, 1e-6);
        Assert.Equal(exact.ChiSquared, summed.ChiSquared, 1e-6);
        Assert.Equal(double.PositiveInfinity, Divergence.Of(other, Scalar(0, 0.7)).ChiSquared);
    }

    [Fact]
    public void The_gaussian_particle_filter_is_nearest_the_posterior_of_the_time_series()
    {
        Divergence[][] steps = [.. Enumerable.Range(1, 3).SelectMany(seed => DivergenceExperiments.Series(new Random(seed)))];

        double[] medians = [.. Enumerable.Range(0, 3).Select(filter => steps.Select(step => step[filter].Kl).Median())];

        Assert.True(medians[0] < medians[1..].Min(), string.Join(", ", medians));
    }

    [Theory]
    [InlineData("standard")]
    [InlineData("auxiliary")]
    [InlineData("gaussian")]
    public void The_motes_filter_converges_on_the_kalman_filter(string filter)
    {
        Trial trial = new(4, 1, CancellationToken.None);

        double few = FilterExperiments.DistanceFromKalman(trial, filter, 64);
        double many = FilterExperiments.DistanceFromKalman(trial, filter, 4096);

        Assert.InRange(many, 0, Math.Min(0.1, few / 3));
    }

    [Fact]
    public void For_linear_readings_the_bound_is_the_kalman_filters_error()
    {
        Deployment field =
            DeploymentFile.Load("bearing-field", ["""models.array={"kind":"position","sigma_m":3,"axis_rad":0.5}"""]);
        FieldModel model = FieldModel.Of(field)!;
        KalmanFilter kalman = new(model.Start);
        LinearMapping three = new(CreateMatrix.Dense(1, 4, [Math.Cos(0.5), Math.Sin(0.5), 0, 0]), Scalar(0, 9.0 / 3).Covariance);

        foreach ((_, double bound) in PosteriorBound.Of(field, 2, 1)!)
        {
            kalman.Step(model.Motion, three);
            Assert.Equal(Math.Sqrt(kalman.Belief.Covariance[0, 0] + kalman.Belief.Covariance[1, 1]), bound, 1e-3);
        }
    }

    [Theory]
    [InlineData("""{"kind":"bearing","sigma_rad":0.05}""")]
    [InlineData("""{"kind":"range","sigma_m":0.5,"proportional":0.02}""")]
    [InlineData("""{"kind":"rss","ref_power_dbm":-40,"exponent":2,"sigma_db":0.3}""")]
    public void Simulate_gives_a_bound_a_little_below_the_error(string model)
    {
        var summary = Tool.Json(
            "simulate", "bearing-field", "--runs", "12", "--set", $"models.array={model}", "--set", "simulation.steps=40");

        Assert.InRange(summary.Figure("bound_rmse_m") / summary.Figure("rmse_m"), 0.5, 1.05);
    }

    [Fact]
    public void A_target_that_turns_gets_no_bound() =>
        Assert.Null(PosteriorBound.Of(DeploymentFile.Load("range-field", []), 1, 1));

    [Fact]
    public void The_report_draws_the_bound()
    {
        using Tool tool = new();

        Outcome outcome =
            Tool.Run("simulate", "clock-field", "--runs", "1", "--set", "simulation.steps=10", "--out", tool.PathOf("run"));

        Assert.Contains("offset of s2", outcome.Output);
        Assert.Contains("Rao bound", File.ReadAllText(tool.PathOf("run/report.html")));
    }

    private static Belief Scalar(double mean, double variance) =>
        new(CreateVector.Dense([mean]), CreateMatrix.Dense(1, 1, variance));
}
