using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// The closest-master thesis, section 3.4. Its sensors read the position itself, with 1 m of noise; ours read a range.
/// </summary>
internal static class ClosestMasterExperiments
{
    public static IEnumerable<Experiment> All =>
    [
        new("closest-master", "Closest master 3.4: 64 leaders and 256 sensors, with one cluster awake", 20, Scheduling),
    ];

    private static IEnumerable<Finding> Scheduling(Trial trial)
    {
        Deployment field = DeploymentFile.Load("cluster-field", []);
        RunResult[] runs = trial.Run(field);
        SimulationSummary ours = MonteCarlo.Summarise(field, trial.Seed, runs);
        yield return new("closest", "RMS error, m", ours.RmseM, "a plot only");
        yield return new("closest", "lost tracks", ours.LostTracks);
        double readings = runs[0].Record!.Readings.Count;
        yield return new("closest, first run", "sensors awake a step", readings / field.Simulation.Steps, "at most 7");
        yield return new(
            "central, the 7 nearest sensors", "RMS error, m", trial.Simulate("cluster-field", "protocol=central").RmseM);
    }
}
