using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>One run of a deployment: its motes placed, a path drawn, and the network run along it.</summary>
internal sealed class SimulatedRun : IDisposable
{
    private readonly Deployment _deployment;

    public SimulatedRun(Deployment deployment, Seeds seeds)
    {
        _deployment = deployment;
        NetworkPlan plan = new(deployment, seeds);
        Truth = TargetPaths.Draw(deployment, seeds.For(Draw.Path));
        Network = new SimulatedNetwork(plan, new SyntheticWorld(deployment, Truth, seeds.For(Draw.Noise)), seeds);
    }

    public Truth Truth { get; }

    public SimulatedNetwork Network { get; }

    /// <summary>Runs to the end, and scores every step.</summary>
    public RunResult Finish(CancellationToken cancellation = default)
    {
        Network.RunThrough(_deployment.Simulation.Steps, cancellation);
        TrackScore score = TrackScore.Of(Network.Track, Truth, _deployment.Area, Truth.Points.Skip(1).Select(point => point.TimeS));
        return new(score, Network.Air.Traffic);
    }

    public void Dispose() => Network.Dispose();
}

internal sealed record RunResult(TrackScore Score, Traffic Traffic);
