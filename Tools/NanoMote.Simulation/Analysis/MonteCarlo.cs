using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>The figures of many runs. The names are those of <c>simulate --json</c>.</summary>
internal sealed record SimulationSummary(
    string Field, string Protocol, int Particles, int Seed, int Runs, int Steps,
    double MseM2, double RmseM, double MedianM, double P95M, int LostTracks, double TrackingShare, double EllipseCoverage,
    double LeaderBitsPerStep, double AirBytesPerStep, double FramesPerStep, double? LocalMseM2)
{
    /// <summary>The totals of all motes and runs.</summary>
    public Drops Drops { get; init; } = Drops.None;

    /// <summary>The constants that the filter estimates, if any.</summary>
    public IReadOnlyList<ConstantScore>? Constants { get; init; }

    /// <summary>
    /// The posterior Cramér-Rao bound on <see cref="RmseM"/>, where there is one. <see cref="Study"/> fills it in.
    /// </summary>
    public double? BoundRmseM { get; init; }

    /// <summary>Where there can be several targets. The errors above are then those of the tracks paired with one.</summary>
    public SetSummary? Targets { get; init; }

    /// <summary>This and the rest are those of <see cref="CostReport"/>. <see cref="Study"/> fills them in.</summary>
    public double? LeaderIlPerStep { get; init; }

    public long? LeaderIlBurstStep { get; init; }

    public double? SensorIlPerStep { get; init; }

    public double? LeaderBatteryDays { get; init; }

    public double? SensorBatteryDays { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }
}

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
        Parallel.For(0, runs, options, (number, loop) =>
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
