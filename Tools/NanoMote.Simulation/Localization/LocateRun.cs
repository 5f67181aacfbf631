using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.SelfLocalization;

namespace NanoMote.Simulation;

/// <summary>One session of self-localization on simulated boards, whose link meters give the values of a list.</summary>
internal sealed class LocateRun : IWorld, IDisposable
{
    private readonly LocatePlan _plan;
    private readonly ILookup<string, (int Address, int Counts)> _heardBy;

    /// <param name="plan">That of a deployment with <see cref="Deployment.Localization"/>.</param>
    /// <param name="links">Where one direction has several values, the meter gives their median.</param>
    /// <param name="seeds">For the radio's faults.</param>
    public LocateRun(NetworkPlan plan, IEnumerable<SurveyLink> links, Seeds seeds)
    {
        _plan = plan.Locating!;
        Dictionary<string, int> addresses = plan.Field.Nodes.ToDictionary(node => node.Id, node => node.Address);
        _heardBy = links.GroupBy(link => (link.From, link.To), link => link.Value)
            .OrderBy(link => addresses[link.Key.From])
            .ToLookup(link => link.Key.To, link => (addresses[link.Key.From], _plan.Counts(link.Median())));
        plan.Program = (node, ports) => plan.CreateLocator(node, ports, new Meter(this, node));
        Plan = plan;
        Network = new SimulatedNetwork(plan, this, seeds);
    }

    public NetworkPlan Plan { get; }

    public SimulatedNetwork Network { get; }

    public LocatorMote MoteAt(Node node) => (LocatorMote)Network.Air.Boards[node.Address].Mote;

    /// <summary>Runs the session to its end, and gives what each mote found, by address.</summary>
    public IReadOnlyList<MotePosition> Finish(CancellationToken cancellation = default)
    {
        for (long ms = _plan.RoundMs; ms <= _plan.SessionMs; ms += _plan.RoundMs)
        {
            // The run stops short of the next session, in which the motes forget their links.
            cancellation.ThrowIfCancellationRequested();
            Network.Events.RunUntil((ms * 1000) - 100_000);
        }

        return [.. Plan.Field.Nodes.Select(node => _plan.PositionOf(node, MoteAt(node)))];
    }

    public void Dispose() => Network.Dispose();

    double? IWorld.Measure(Node node, double timeS) => null;

    private void Measure(Node node)
    {
        SimulatedBoard[] boards = Network.Air.Boards;
        foreach ((int address, int counts) in _heardBy[node.Id].Where(link => boards[link.Address].IsAlive))
        {
            MoteAt(node).OnLink(address, counts);
        }
    }

    private sealed class Meter(LocateRun run, Node node) : ILinkMeter
    {
        public void MeasureLinks(bool measuring)
        {
            if (measuring)
            {
                EventQueue events = run.Network.Events;
                events.Schedule(events.NowUs + (run._plan.RoundMs * 250L), () => run.Measure(node));
            }
        }
    }
}
