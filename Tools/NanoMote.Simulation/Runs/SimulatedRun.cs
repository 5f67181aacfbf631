using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>One run of a deployment: its motes placed, a path drawn, and the network run along it.</summary>
internal sealed class SimulatedRun : IDisposable
{
    private readonly Deployment _deployment;
    private readonly List<Reading>? _readings;
    private readonly Seeds _seeds;

    /// <param name="deployment">The field.</param>
    /// <param name="seeds">Decide everything that is random.</param>
    /// <param name="recorded">Whether to keep all that happens, for <see cref="RunResult.Record"/>.</param>
    /// <param name="computer">Takes the gateway's stream, in place of the network's track.</param>
    public SimulatedRun(Deployment deployment, Seeds seeds, bool recorded = false, IBytePort? computer = null)
    {
        _readings = recorded ? [] : null;
        _deployment = deployment;
        _seeds = seeds;
        NetworkPlan plan = new(deployment, seeds);
        foreach ((int i, ClockOffsetSpec offset) in (deployment.Faults.ClockOffsets ?? []).Index())
        {
            plan.Field.Find(offset.Mote, $"faults.clock_offsets[{i}].mote");
        }

        CrowdedWorld? crowd = CrowdedWorld.Suits(deployment) ? new(deployment, seeds, _readings) : null;
        Truths = crowd?.Paths ?? [TargetPaths.Draw(deployment, seeds.For(Draw.Path))];
        Network = new SimulatedNetwork(
            plan, (IWorld?)crowd ?? new SyntheticWorld(deployment, Truth, seeds.For(Draw.Noise), _readings), seeds, computer);
    }

    public IReadOnlyList<Truth> Truths { get; }

    /// <summary>The path of the only target, or of the first.</summary>
    public Truth Truth => Truths[0];

    public SimulatedNetwork Network { get; }

    /// <summary>The times of the errors in <see cref="RunResult.Score"/>.</summary>
    public static IEnumerable<double> ScoredTimes(Deployment deployment, Truth truth) =>
        truth.Points.Skip(1).Select(point => point.TimeS).Where(deployment.Simulation.HasTargetAt);

    /// <summary>Runs to the end, and scores every step in which the target is there.</summary>
    public RunResult Finish(CancellationToken cancellation = default)
    {
        IReadOnlyList<EstimatedConstant> constants;
        if (Network.NeedsMeter)
        {
            RunRequest request = new(_deployment, null, _seeds.Seed, _seeds.Run, cancellation);
            constants = TimedRun.StandIn(Network, request, _readings).Constants;
        }
        else
        {
            Network.RunThrough(_deployment.Simulation.Steps, cancellation);
            constants = FilterConstants.Of(Network);
        }

        Network.Track.RemoveAll(point => point.TimeS > (_deployment.Simulation.Steps * _deployment.StepS) + 1e-6);
        IEnumerable<double> stepsS = Enumerable.Range(1, _deployment.Simulation.Steps).Select(step => step * _deployment.StepS);
        SetScore? set = Network.World is CrowdedWorld ? SetScore.Of(Network.Track, Truths, _deployment, stepsS) : null;
        RunRecord? record = _readings is null ? null : new(Network.Plan.Field, Truths, _readings, Network.Track) { Set = set };
        if (set is not null)
        {
            return new(set.Paired, Network.Air.Traffic, record, Network.Drops, new([], 0, 0)) { Set = set };
        }

        TrackScore score = Score(Network.Track, ScoredTimes(_deployment, Truth));
        TrackScore local = Score(Network.LocalTrack, Network.LocalTrack.Select(point => point.TimeS).Where(Truth.Covers));
        return new(score, Network.Air.Traffic, record, Network.Drops, local) { Constants = constants };
    }

    public void Dispose() => Network.Dispose();

    private TrackScore Score(List<TrackPoint> track, IEnumerable<double> timesS) =>
        TrackScore.Of(track, Truth, _deployment.Area, timesS.Where(_deployment.Simulation.HasTargetAt));
}
