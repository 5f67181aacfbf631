using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;
using NanoMote.Swarm;

namespace NanoMote.Experiments;

/// <summary>Ing, chapter 5. The plot of his errors is lost, so only his words stand beside ours.</summary>
internal static class SwarmExperiments
{
    private const string Mse = "mean squared error, m²";

    public static IEnumerable<Experiment> All =>
    [
        new("ing-swarm", "Ing 5.4: 16,000 motes as particles in an ideal sleep, beside the central filter", 10,
            trial => Compare(trial, 16_000)),
        new("ing-density", "Ing 5.4: the same with fewer motes", 10, trial => Compare(trial, 4000).Concat(Compare(trial, 8000))),
    ];

    private static IEnumerable<Finding> Compare(Trial trial, int motes)
    {
        Deployment field = DeploymentFile.Load("swarm-field", [$"sensor_layout.count={motes}"]);
        Outcome[] runs = trial.EachRun(seeds => RunOnce(field, seeds, trial.Cancellation));
        string swarm = $"{motes:N0} motes";
        string central = $"central, {CentralBinaryFilter.Particles:N0} particles, the same readings";
        double lostM2 = field.Simulation.LostMseM2;
        return
        [
            new(swarm, Mse, runs.Average(run => run.MseM2), motes < 16_000 ? "worse than central" : "comparable to central"),
            new(central, Mse, runs.Average(run => run.CentralMseM2)),
            new(swarm, "lost tracks", runs.Count(run => run.MseM2 >= lostM2)),
            new(central, "lost tracks", runs.Count(run => run.CentralMseM2 >= lostM2)),
            new(swarm, "% awake", 100 * runs.Average(run => run.Awake.Working), "3 to 6"),
            new(swarm, "% awake, or listening for a call or the time", 100 * runs.Average(run => run.Awake.Listening)),
            new(swarm, "% of the time that a radio is on", 100 * runs.Average(run => run.Awake.RadioTime)),
            new(swarm, "% that pass weight on", 100 * runs.Average(run => run.Holders) / motes, "0.5 to 1.5"),
            new(swarm, "% of the time that the air is busy", 100 * runs.Average(run => run.AirShare)),
        ];
    }

    private static Outcome RunOnce(Deployment field, Seeds seeds, CancellationToken cancellation)
    {
        const int TypeByte = FrameHeader.Bytes + 4;
        using SimulatedRun run = new(field, seeds, recorded: true);
        (long holders, long airUs) = (0, 0);
        FrameHeader header = new();
        run.Network.Air.Sniffer = (_, frame) =>
        {
            airUs += Airtime.Us(frame.Length);
            holders += header.TryRead(frame) && header.Kind == FrameKind.Post && frame[TypeByte] == Post.Weights ? 1 : 0;
        };
        double steps = field.Simulation.Steps;
        var awake = Wakefulness.Watch(run.Network, field.Simulation.Steps, cancellation);
        RunResult result = run.Finish(cancellation);
        return new(
            result.Score.MseM2, CentralBinaryFilter.MseM2(result.Record!, seeds.For(Draw.Motes)), awake, holders / steps,
            airUs / 1e6 / steps / field.StepS);
    }

    private sealed record Outcome(double MseM2, double CentralMseM2, Wakefulness Awake, double Holders, double AirShare);
}
