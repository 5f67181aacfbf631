using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// Vemula 10.3, in floating point: how far three Gaussian filters are from the posterior. The runs' lengths were in the lost
/// figures, and are our choice. A few steps have huge divergences, so the figures are medians over all steps.
/// </summary>
internal static class DivergenceExperiments
{
    private static readonly string[] _names = ["Gaussian particle filter", "extended Kalman", "unscented Kalman"];

    public static IEnumerable<Experiment> All =>
    [
        new("vemula-divergence-series", "Vemula 10.3.1: divergence from a grid filter's posterior; 50 steps", 100,
            trial => Compare(trial, Series)),
        new("vemula-divergence-bearing", "Vemula 10.3.2: divergence from the Gaussian of 50,000 particles; 20 steps", 30,
            trial => Compare(trial, Bearing)),
    ];

    /// <summary>For each step of a run of equation 10.10, the divergence of each filter.</summary>
    public static IEnumerable<Divergence[]> Series(Random random)
    {
        const double Cell = 0.1;
        Matrix<double> one = CreateMatrix.DenseIdentity<double>(1);
        Belief start = new(CreateVector.Dense<double>(1), one);
        GridFilter posterior = new([.. Enumerable.Range(-300, 601).Select(i => new[] { i * Cell })], start);
        IReferenceFilter[] filters = Filters(start, 1000, random);
        double[] state = start.Draw(1, random)[0];
        for (int step = 0; step < 50; step++)
        {
            double drive = 8 * Math.Cos(1.2 * step);
            Mapping motion = new(x => [(x[0] / 2) + (25 * x[0] / (1 + (x[0] * x[0]))) + drive], one);
            state = Next(state, motion, random);
            double reading = Normal.Sample(random, state[0] * state[0] / 20, 1);
            Step([posterior, .. filters], motion, new(x => [(x[0] * x[0] / 20) - reading], one));
            yield return [.. filters.Select(filter => Divergence.Of(posterior, Cell, filter.Belief))];
        }
    }

    /// <summary>
    /// The same for equation 10.12. Four dimensions are too many for a grid, so the posterior is taken as the Gaussian with a
    /// large particle filter's moments. That lowers each filter's KL divergence by the same amount.
    /// </summary>
    private static IEnumerable<Divergence[]> Bearing(Random random)
    {
        const double Sigma = 0.001;
        Matrix<double> axes = CreateMatrix.DenseIdentity<double>(2);
        Mapping motion = new(
            x => [x[0] + x[2], x[1] + x[3], x[2], x[3]],
            0.01 * CreateMatrix.DenseOfArray(new[,] { { 1.0 / 3, 0.5 }, { 0.5, 1 } }).KroneckerProduct(axes));
        Belief start = new(CreateVector.Dense([-10, -10, -0.5, 0.5]), 0.25 * CreateMatrix.DenseIdentity<double>(4));
        BootstrapFilter posterior = new(start, 50_000, random);
        IReferenceFilter[] filters = Filters(start, 3000, random);
        double[] state = start.Draw(1, random)[0];
        for (int step = 0; step < 20; step++)
        {
            state = Next(state, motion, random);
            double reading = Normal.Sample(random, Math.Atan2(state[1], state[0]), Sigma);
            Step([posterior, .. filters], motion, new(
                x => [Math.IEEERemainder(Math.Atan2(x[1], x[0]) - reading, Math.Tau)], CreateMatrix.Dense(1, 1, Sigma * Sigma)));
            Belief moments = posterior.Belief;
            yield return [.. filters.Select(filter => Divergence.Of(moments, filter.Belief))];
        }
    }

    private static IReferenceFilter[] Filters(Belief start, int particles, Random random) =>
        [new GaussianParticleFilter(start, particles, random), new KalmanFilter(start), new UnscentedFilter(start)];

    private static double[] Next(double[] state, Mapping motion, Random random) =>
        new Belief(CreateVector.Dense(motion.Function(state)), motion.Noise).Draw(1, random)[0];

    private static void Step(IReferenceFilter[] filters, Mapping motion, Mapping readings) =>
        Array.ForEach(filters, filter => filter.Step(motion, readings));

    private static IEnumerable<Finding> Compare(Trial trial, Func<Random, IEnumerable<Divergence[]>> run)
    {
        Divergence[][] steps = [.. trial.EachRun(seeds => run(seeds.For(Draw.Noise)).ToArray()).SelectMany(all => all)];
        foreach ((int i, string name) in _names.Index())
        {
            double[] kl = [.. steps.Select(step => Finite(step[i].Kl))];
            yield return new(name, "median KL divergence, nats", kl.Median(), i == 0 ? "the least" : null);
            yield return new(name, "its 90th percentile", kl.Quantile(0.9));
            yield return new(
                name, "steps with chi-squared below 1, %", 100.0 * steps.Count(step => step[i].ChiSquared < 1) / steps.Length,
                i == 0 ? "the most" : null);
        }

        static double Finite(double value) => value < 1e300 ? value : 1e300;
    }
}
