using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>One of the papers' experiments.</summary>
/// <param name="Name">What <c>nanomote reproduce</c> calls it.</param>
/// <param name="Title">What it shows, and where in which paper.</param>
/// <param name="Runs">The runs that its figures are taken over, unless the user asks for another number.</param>
/// <param name="Run">Yields the figures as they are measured.</param>
internal sealed record Experiment(string Name, string Title, int Runs, Func<Trial, IEnumerable<Finding>> Run);

/// <summary>A figure of ours beside the paper's, which is text because a paper may give only a plot or an order.</summary>
internal sealed record Finding(string Case, string Quantity, double Ours, string? Paper = null);

/// <summary>How an experiment is to be run this time.</summary>
internal sealed record Trial(int Runs, int Seed, CancellationToken Cancellation)
{
    /// <summary>Simulates a preset with some keys set, as <c>nanomote simulate --set</c> would.</summary>
    public SimulationSummary Simulate(string preset, params string[] settings)
    {
        Deployment field = DeploymentFile.Load(preset, settings);
        return MonteCarlo.Summarise(field, Seed, MonteCarlo.Run(field, Runs, Seed, null, Cancellation));
    }
}
