using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// Hlinka, Djurić and Hlawatsch, section VI. Its errors are given only as plots, so the paper's column has their order.
/// </summary>
internal static class HlinkaExperiments
{
    private static readonly string[] _papersSettings = ["filter.particles=500", "mixture.components=4", "mixture.kernels=1000"];

    public static IEnumerable<Experiment> All =>
    [
        new("hlinka", "Hlinka VI: proposals for a chain of mixtures; 500 particles, 4 components, 1000 kernels", 50, Proposals),
    ];

    private static IEnumerable<Finding> Proposals(Trial trial)
    {
        foreach ((string label, string setting, string paper) in new[]
        {
            ("GM-0", "mixture.proposal=gm-0", "the worst"),
            ("GM-1", "mixture.proposal=gm-1", "between"),
            ("GM-2", "mixture.proposal=gm-2", "the best"),
            ("whole particle sets", "mixture.pass_particles=true", "below GM-1"),
        })
        {
            SimulationSummary ours = trial.Simulate("acoustic-field", [.. _papersSettings, setting]);
            yield return new(label, "RMS error, m", ours.RmseM, paper);
            yield return new(label, "median error, m", ours.MedianM);
            yield return new(label, "leader bits a step", ours.LeaderBitsPerStep);
        }
    }
}
