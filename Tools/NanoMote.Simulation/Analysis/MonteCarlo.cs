using System.Runtime.ExceptionServices;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>The figures of many runs. The names are those of <c>simulate --json</c>.</summary>
internal sealed record SimulationSummary(
    string Field, string Protocol, int Particles, int Seed, int Runs, int Steps,
    double MseM2, double RmseM, double MedianM, double P95M, int LostTracks, double TrackingShare, double EllipseCoverage,
    double LeaderBitsPerStep, double AirBytesPerStep, double FramesPerStep);

/// <summary>Runs a deployment many times on every core. A run depends only on the seed and its number.</summary>
internal static class MonteCarlo
{
    public static RunResult[] Run(Deployment deployment, int runs, int seed, Action? onRun = null, CancellationToken cancellation = default)
    {
        RunResult[] results = new RunResult[runs];
        try
        {
            ParallelOptions options = new() { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, runs, options, number =>
            {
                using SimulatedRun run = new(deployment, new Seeds(seed, number));
                results[number] = run.Finish(cancellation);
                onRun?.Invoke();
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }

    public static SimulationSummary Summarise(Deployment deployment, int seed, IReadOnlyList<RunResult> runs)
    {
        TrackScore score = TrackScore.Pool([.. runs.Select(run => run.Score)]);
        int steps = deployment.Simulation.Steps;
        return new(
            deployment.Name, deployment.Protocol, deployment.Filter.Particles, seed, runs.Count, steps,
            score.MseM2, score.RmseM, score.MedianM, score.P95M,
            runs.Count(run => run.Score.MseM2 >= deployment.Simulation.LostMseM2), score.TrackingShare, score.Coverage,
            runs.Average(run => run.Traffic.LeaderBits) / steps, runs.Average(run => run.Traffic.AirBytes) / steps,
            runs.Average(run => run.Traffic.Frames) / steps);
    }
}
