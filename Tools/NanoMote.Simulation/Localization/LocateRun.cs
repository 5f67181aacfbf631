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
        Dictionary<string, int> addresses = plan.Field.Sites.ToDictionary(site => site.Id, site => site.Address);
        _heardBy = links.GroupBy(link => (link.From, link.To), link => link.Value)
            .OrderBy(link => addresses[link.Key.From])
            .ToLookup(link => link.Key.To, link => (addresses[link.Key.From], _plan.Counts(link.Median())));
        plan.Program = (site, ports) => plan.CreateLocator(site, ports, new Meter(this, site));
        Plan = plan;
        Network = new SimulatedNetwork(plan, this, seeds);
    }

    public NetworkPlan Plan { get; }

    public SimulatedNetwork Network { get; }

    public LocatorMote MoteAt(Site site) => (LocatorMote)Network.Air.Boards[site.Address].Mote;

    /// <summary>Runs the session to its end, and gives what each mote found, by address.</summary>
    public IReadOnlyList<MotePosition> Finish(CancellationToken cancellation = default)
    {
        for (long ms = _plan.RoundMs; ms <= _plan.SessionMs; ms += _plan.RoundMs)
        {
            // The run stops short of the next session, in which the motes forget their links.
            cancellation.ThrowIfCancellationRequested();
            Network.Events.RunUntil((ms * 1000) - 100_000);
        }

        return [.. Plan.Field.Sites.Select(site => _plan.PositionOf(site, MoteAt(site)))];
    }

    public void Dispose() => Network.Dispose();

    double? IWorld.Measure(Site site, double timeS) => null;

    IEnumerable<(long TimeMs, Site Site, double Value)> IWorld.Unprompted() => [];

    private void Measure(Site site)
    {
        SimulatedBoard[] boards = Network.Air.Boards;
        foreach ((int address, int counts) in _heardBy[site.Id].Where(link => boards[link.Address].IsAlive))
        {
            MoteAt(site).OnLink(address, counts);
        }
    }

    private sealed class Meter(LocateRun run, Site site) : ILinkMeter
    {
        public void MeasureLinks(bool measuring)
        {
            if (measuring)
            {
                EventQueue events = run.Network.Events;
                events.Schedule(events.NowUs + (run._plan.RoundMs * 250L), () => run.Measure(site));
            }
        }
    }
}
