using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>Vemula's chapters 3, 4 and 9, on simulated motes. The thesis gives its errors only as plots.</summary>
internal static class FilterExperiments
{
    private static readonly string[] _bayesian = ["standard", "auxiliary", "gaussian"];
    private static readonly string[] _costReference =
        ["cost-reference", "cost-reference-sorted", "cost-reference-1", "cost-reference-2"];

    // Two coordinates are read directly, in an area so large that its border says nothing.
    private static readonly string[] _linear =
    [
        """models={"x":{"kind":"position","sigma_m":1},"y":{"kind":"position","sigma_m":1,"axis_rad":1.5707963}}""",
        """sensors=[{"id":"x","x":0,"y":0,"model":"x"},{"id":"y","x":1,"y":0,"model":"y"}]""",
        """area={"min_x":-500,"min_y":-500,"max_x":500,"max_y":500}""", "target.start.sigma_m=1", "simulation.steps=50",
    ];

    /// <summary>The settings under which the motes are told a fifth of the bearings' noise.</summary>
    public static string[] FifthOfTheNoise =>
        ["models.array.sigma_rad=0.01", """simulation.models.array={"kind":"bearing","sigma_rad":0.05}"""];

    public static IEnumerable<Experiment> All =>
    [
        new("vemula-kalman", "Vemula 3: the motes' filters converge on the Kalman filter in a linear Gaussian model", 20,
            Convergence),
        new("vemula-bearings", "Vemula 7.5.1's three bearings, filtered centrally, beside the bound; 200 particles", 100,
            Bearings),
        new("vemula-power", "Vemula 4.4: four receivers and an unknown power; 2000 particles", 50, Power),
        new("vemula-offsets", "Vemula 9.4: clocks that are 0.2, 0.5 and 0.8 steps off; 3000 particles", 100, Offsets),
    ];

    /// <summary>The RMS distance from the Kalman filter's mean on the same readings, over that filter's own RMS error.</summary>
    public static double DistanceFromKalman(Trial trial, string filter, int particles)
    {
        Deployment field =
            DeploymentFile.Load("bearing-field", [.. _linear, $"filter.kind={filter}", $"filter.particles={particles}"]);
        FieldModel model = FieldModel.Of(field)!;
        IReferenceFilter Kalman() => new KalmanFilter(model.Start);
        return RootMean(trial, field, run => Kalman().Follow(model, run).Zip(
            run.Track, (exact, ours) =>
                SquaredDistance(exact, ours.X, ours.Y) / (exact.Covariance[0, 0] + exact.Covariance[1, 1])));
    }

    private static IEnumerable<Finding> Convergence(Trial trial) =>
        from filter in _bayesian
        from particles in (int[])[64, 256, 1024, 4096]
        select new Finding(
            $"{filter}, {particles} particles", "distance from the Kalman mean, in its errors",
            DistanceFromKalman(trial, filter, particles));

    private static IEnumerable<Finding> Bearings(Trial trial)
    {
        Deployment field = DeploymentFile.Load("bearing-field", []);
        FieldModel model = FieldModel.Of(field)!;
        yield return Bound(trial, field);
        yield return new("extended Kalman, double", "RMS error, m", Error(() => new KalmanFilter(model.Start)));
        yield return new("unscented Kalman, double", "RMS error, m", Error(() => new UnscentedFilter(model.Start)));
        foreach (string filter in _bayesian.Concat(_costReference))
        {
            string[] settings = [$"filter.kind={filter}", "filter.particles=200"];
            yield return new(filter, "RMS error, m", trial.Simulate("bearing-field", settings).RmseM);
            yield return new(
                filter, "the same, told a fifth of the noise",
                trial.Simulate("bearing-field", [.. settings, .. FifthOfTheNoise]).RmseM);
        }

        double Error(Func<IReferenceFilter> create) => RootMean(trial, field, run => create().Follow(model, run).Zip(
            run.Truth.Points.Skip(1), (belief, truth) => SquaredDistance(belief, truth.X, truth.Y)));
    }

    private static IEnumerable<Finding> Power(Trial trial)
    {
        yield return Bound(trial, DeploymentFile.Load("power-field", []));
        foreach (string filter in _bayesian[1..].Concat(_costReference))
        {
            SimulationSummary ours =
                trial.Simulate("power-field", $"filter.kind={filter}", "filter.particles=2000", "filter.forgetting=0.95");
            yield return new(filter, "RMS error, m", ours.RmseM, _costReference.Contains(filter) ? "very similar" : null);
            yield return new(filter, "median error, m", ours.MedianM);
            yield return new(filter, "RMS error of the power, dB", ours.Constants![0].Rmse);
        }
    }

    private static IEnumerable<Finding> Offsets(Trial trial)
    {
        const string Particles = "filter.particles=3000";
        double stepS = DeploymentFile.Load("clock-field", []).StepS;
        yield return new(
            "no offsets", "RMS error, m",
            trial.Simulate("clock-field", "filter.kind=standard", Particles, "faults.clock_offsets=null").RmseM);
        yield return new(
            "offsets ignored", "RMS error, m",
            trial.Simulate("clock-field", "filter.kind=standard", Particles).RmseM);
        foreach ((string filter, string paper) in new[] { ("density-assisted", "the better"), ("liu-west", "the worse") })
        {
            SimulationSummary ours = trial.Simulate("clock-field", $"filter.kind={filter}", Particles);
            yield return new(filter, "RMS error, m", ours.RmseM, paper);
            foreach (ConstantScore offset in ours.Constants!)
            {
                string label = $"{filter}, offset of {offset.MeanTruth / stepS:0.0}";
                yield return new(label, "mean estimate, steps", offset.MeanEstimate / stepS, "close to it");
                yield return new(label, "RMS error, steps", offset.Rmse / stepS);
            }
        }
    }

    public static Finding Bound(Trial trial, Deployment field) => new(
        "Cramér-Rao bound", "RMS error, m",
        PosteriorBound.Overall(PosteriorBound.Of(field, trial.Runs, trial.Seed, trial.Cancellation)!));

    private static double SquaredDistance(Belief belief, double x, double y) =>
        Math.Pow(belief.Mean[0] - x, 2) + Math.Pow(belief.Mean[1] - y, 2);

    private static double RootMean(Trial trial, Deployment field, Func<RunRecord, IEnumerable<double>> squares)
    {
        return Math.Sqrt(trial.EachRun(Mean).Average());

        double Mean(Seeds seeds)
        {
            using SimulatedRun run = new(field, seeds, recorded: true);
            return squares(run.Finish(trial.Cancellation).Record!).Average();
        }
    }
}
