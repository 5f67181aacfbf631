using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>
/// All that <c>simulate</c> finds for one deployment: many plain runs, and the start of the first again under the meter.
/// </summary>
internal sealed record Study(SimulationSummary Summary, RunRecord First, IReadOnlyList<MoteEnergy> Motes)
{
    private const int MaxMeteredSteps = 500;

    /// <summary>Each run's score.</summary>
    public IReadOnlyList<TrackScore> Scores { get; init; } = [];

    /// <summary>See <see cref="PosteriorBound"/>.</summary>
    public IReadOnlyList<(double TimeS, double Value)>? Bound { get; init; }

    /// <summary>Calls back after each run, and once more for the metered one.</summary>
    public static Study Of(
        Deployment deployment, int runs, int seed, Action? onRun = null, CancellationToken cancellation = default)
    {
        RunResult[] results = MonteCarlo.Run(deployment, runs, seed, onRun, cancellation);
        SimulationSpec shorter = deployment.Simulation with { Steps = Math.Min(deployment.Simulation.Steps, MaxMeteredSteps) };
        CostReport cost = CostAnalysis.Measure(deployment with { Simulation = shorter }, null, 1, seed, onRun, cancellation);
        var bound = CrowdedWorld.Suits(deployment) ? null : PosteriorBound.Of(deployment, runs, seed, cancellation);
        SimulationSummary summary = MonteCarlo.Summarise(deployment, seed, results) with
        {
            BoundRmseM = bound is null ? null : PosteriorBound.Overall(bound),
            LeaderIlPerStep = cost.LeaderIlPerStep,
            LeaderIlBurstStep = cost.LeaderIlBurstStep,
            SensorIlPerStep = cost.SensorIlPerStep,
            LeaderBatteryDays = cost.LeaderBatteryDays,
            SensorBatteryDays = cost.SensorBatteryDays,
            Warnings = cost.Warnings,
        };
        return new(summary, results[0].Record!, cost.FirstRunMotes)
        {
            Scores = [.. results.Select(result => result.Score)],
            Bound = bound,
        };
    }
}
