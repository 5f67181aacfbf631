using NanoMote.Deployments;
using NanoMote.Planning;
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
    /// <summary>Called on any thread after each run.</summary>
    public Action? OnRun { get; init; }

    /// <summary>Does the numbered runs on every core, and gives their results in order.</summary>
    public T[] EachRun<T>(Func<Seeds, T> run) =>
        MonteCarlo.Each(Runs, number => run(new Seeds(Seed, number)), OnRun, Cancellation);

    /// <summary>The same for cases that each do all their runs on one thread.</summary>
    public TResult[] EachCase<TCase, TResult>(IEnumerable<TCase> cases, Func<TCase, TResult> measure)
    {
        TCase[] all = [.. cases];
        return MonteCarlo.Each(all.Length, number => measure(all[number]), OnRun, Cancellation);
    }

    public RunResult[] Run(Deployment field) => MonteCarlo.Run(field, Runs, Seed, OnRun, Cancellation);

    public SimulationSummary Simulate(Deployment field) => MonteCarlo.Summarise(field, Seed, Run(field));

    /// <summary>Simulates a preset with some keys set, as <c>nanomote simulate --set</c> would.</summary>
    public SimulationSummary Simulate(string preset, params string[] settings) => Simulate(DeploymentFile.Load(preset, settings));
}
