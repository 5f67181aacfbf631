using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>A whole network on simulated boards. The motes learn of the world through their sensors alone.</summary>
internal sealed class SimulatedNetwork : IUplink, IDisposable
{
    private readonly IEnumerator<(long TimeMs, Node Node, double Value)> _unprompted;
    private bool _hasUnprompted;
    private Drops? _adoptedDrops;

    /// <summary>If a <paramref name="computer"/> takes the gateway's stream, <see cref="Track"/> stays empty.</summary>
    public SimulatedNetwork(NetworkPlan plan, IWorld world, Seeds seeds, IBytePort? computer = null)
    {
        Computer = computer;
        Plan = plan;
        World = world;
        Random radio = seeds.For(Draw.Radio);
        byte[] key = new byte[32];
        radio.NextBytes(key);
        Authenticator = new HmacAuthenticator(key);
        Air = new Air(plan.Field, Events, radio);
        FaultSpec faults = plan.Field.Deployment.Faults;
        NeedsMeter = faults.TakesTime() && !WorkLog.IsMetered;
        MicrosecondsPerInstruction = faults.TakesTime() && WorkLog.IsMetered ? plan.Board.MicrosecondsPerInstruction : null;
        Random drift = seeds.For(Draw.Drift);
        foreach (Node node in plan.Field.Nodes)
        {
            Air.Boards[node.Address] = new SimulatedBoard(node, this, faults.DriftPpm * ((2 * drift.NextDouble()) - 1));
        }

        // The motes start with the first event, so that a sniffer set before then misses nothing.
        Events.Schedule(0, () => Array.ForEach(Air.Boards, board => board.Start(0)));
        ScheduleOutages(faults.Outages ?? []);
        _unprompted = world.Unprompted().GetEnumerator();
        _hasUnprompted = _unprompted.MoveNext();
    }

    public NetworkPlan Plan { get; }

    public IWorld World { get; }

    /// <summary>Takes the gateway's stream.</summary>
    public IBytePort? Computer { get; }

    public EventQueue Events { get; } = new();

    /// <summary>Filled when the run is metered.</summary>
    public StepPeaks Peaks { get; } = new();

    public Air Air { get; }

    public HmacAuthenticator Authenticator { get; }

    /// <summary>The gateway's estimates, with times from the network's start.</summary>
    public List<TrackPoint> Track { get; } = [];

    /// <summary>
    /// For each step between two exchanges, the leaders' estimate from their own readings that has the least variance.
    /// </summary>
    public List<TrackPoint> LocalTrack { get; } = [];

    /// <summary>Whether computing is to take time but nothing here counts it. <see cref="TimedRun"/> then runs a twin.</summary>
    public bool NeedsMeter { get; }

    /// <summary>Null if computing takes no time.</summary>
    public double? MicrosecondsPerInstruction { get; }

    public Drops Drops => _adoptedDrops ?? Air.Boards.Aggregate(Drops.None, (sum, board) => sum + board.Drops);

    /// <summary>The board with an id, to kill or reboot between two calls of <see cref="RunThrough"/>.</summary>
    public SimulatedBoard Board(string id) => Air.Boards.Single(board => board.Node.Id == id);

    public IUplink CreateUplink(Node node, IBytePort line) =>
        node != Plan.Field.Gateway ? this : Computer is null ? new TappedStream(line, this) : new GatewayStream(line);

    /// <summary>Takes a twin's results as its own.</summary>
    public void Adopt(TimedOutcome outcome)
    {
        Track.AddRange(outcome.Track);
        LocalTrack.AddRange(outcome.LocalTrack);
        _adoptedDrops = outcome.Drops;
    }

    /// <summary>Runs until the estimate for a step has had time to reach the gateway.</summary>
    public void RunThrough(int step, CancellationToken cancellation = default)
    {
        if (NeedsMeter)
        {
            throw new InvalidOperationException("Computing takes time only under Metered.Run. Call that, or the run's Finish.");
        }

        long stepUs = Plan.Timetable.StepMs * 1000L;
        int vector = Plan.Timetable.VectorSteps;
        long endUs = ((((step + vector - 1) / vector * vector) + 1) * stepUs) - 1;
        while (Events.NowUs < endUs)
        {
            cancellation.ThrowIfCancellationRequested();
            long untilUs = Math.Min(endUs, Events.NowUs + stepUs);
            for (; _hasUnprompted && _unprompted.Current.TimeMs * 1000 <= untilUs; _hasUnprompted = _unprompted.MoveNext())
            {
                Events.RunUntil(_unprompted.Current.TimeMs * 1000);
                Air.Boards[_unprompted.Current.Node.Address].Sense(_unprompted.Current.Value);
            }

            Events.RunUntil(untilUs);
        }
    }

    public void Dispose()
    {
        Authenticator.Dispose();
        _unprompted.Dispose();
    }

    void IUplink.Publish(int step, TrackState state, Estimate estimate) =>
        Track.Add(Plan.Scale.ToTrackPoint(TimeOf(step), state, estimate));

    void IUplink.PublishLocal(int step, Estimate estimate)
    {
        TrackPoint point = Plan.Scale.ToTrackPoint(TimeOf(step), TrackState.Tracking, estimate);
        if (LocalTrack is not [.., var last] || last.TimeS < point.TimeS)
        {
            LocalTrack.Add(point);
        }
        else if (last.TimeS == point.TimeS && point.VarX + point.VarY < last.VarX + last.VarY)
        {
            LocalTrack[^1] = point;
        }
    }

    /// <summary>The simulated time at which a step ended. After a new epoch the network's own time is far ahead of it.</summary>
    private double TimeOf(int step)
    {
        long endMs = Plan.Timetable.EndOf(step);
        bool hasLeapt = endMs > (Events.NowUs / 1000) + (1000L * Plan.Timetable.StepMs);
        return (endMs - (hasLeapt ? (Air.Boards[Plan.Field.Gateway.Address].Mote.NetworkUs - Events.NowUs) / 1000 : 0)) / 1000.0;
    }

    private void ScheduleOutages(IReadOnlyList<OutageSpec> outages)
    {
        int[] cuts = new int[Air.Boards.Length];
        foreach ((int i, OutageSpec outage) in outages.Index())
        {
            int address = Plan.Field.Find(outage.Mote, $"faults.outages[{i}].mote").Address;
            Events.Schedule((long)(outage.AtS * 1e6), () =>
            {
                cuts[address]++;
                Air.Boards[address].Kill();
            });

            // Where a board's outages overlap, it boots when the last of them ends.
            if (outage.ForS is { } forS)
            {
                Events.Schedule((long)((outage.AtS + forS) * 1e6), () =>
                {
                    if (--cuts[address] == 0)
                    {
                        Air.Boards[address].Reboot();
                    }
                });
            }
        }
    }
}
