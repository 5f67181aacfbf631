using System.Collections.Concurrent;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Runs a deployment many times on every core. A run depends only on the seed and its number.</summary>
internal static class MonteCarlo
{
    /// <summary>The results in order. The first has its <see cref="RunResult.Record"/>.</summary>
    public static RunResult[] Run(
        Deployment deployment, int runs, int seed, Action? onRun = null, CancellationToken cancellation = default)
    {
        return Each(runs, RunOne, onRun, cancellation);

        RunResult RunOne(int number)
        {
            using SimulatedRun run = new(deployment, new Seeds(seed, number), recorded: number == 0);
            return run.Finish(cancellation);
        }
    }

    /// <summary>Does numbered runs in parallel. Of several faults, that of the first run is thrown.</summary>
    public static T[] Each<T>(int runs, Func<int, T> run, Action? onRun, CancellationToken cancellation)
    {
        T[] results = new T[runs];
        Exception?[] faults = new Exception?[runs];
        ParallelOptions options = new() { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };

        // A core takes one run at a time, so that none is left with a batch at the end.
        Partitioner<int> numbers = Partitioner.Create(Enumerable.Range(0, runs), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(numbers, options, (number, loop) =>
        {
            try
            {
                results[number] = run(number);
                onRun?.Invoke();
            }
            catch (InputException fault)
            {
                faults[number] = fault;
                loop.Break();
            }
        });
        return faults.FirstOrDefault(fault => fault is not null) is { } first ? throw first : results;
    }

    public static SimulationSummary Summarise(Deployment deployment, int seed, IReadOnlyList<RunResult> runs)
    {
        TrackScore score = TrackScore.Pool([.. runs.Select(run => run.Score)]);
        TrackScore local = TrackScore.Pool([.. runs.Select(run => run.Local)]);
        int steps = deployment.Simulation.Steps;
        return new(
            deployment.Name, deployment.Protocol, deployment.Filter.Particles, seed, runs.Count, steps,
            score.MseM2, score.RmseM, score.MedianM, score.P95M,
            runs.Count(run => run.Score.MseM2 >= deployment.Simulation.LostMseM2 || run.Score.Missed > run.Score.Tracking),
            score.TrackingShare, score.Coverage,
            runs.Average(run => run.Traffic.LeaderBits) / steps, runs.Average(run => run.Traffic.AirBytes) / steps,
            runs.Average(run => run.Traffic.Frames) / steps, local.ErrorsM.Count == 0 ? null : local.MseM2)
        {
            Drops = runs.Aggregate(Drops.None, (sum, run) => sum + run.Drops),
            Constants = ConstantScore.Of(runs),
            Targets = runs[0].Set is null ? null : SetSummary.Of([.. runs.Select(run => run.Set!)]),
        };
    }
}
