using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;

namespace NanoMote.Simulation;

/// <summary>A whole network on simulated boards. The motes learn of the world through their sensors alone.</summary>
internal sealed class SimulatedNetwork : IUplink, IDisposable
{
    private readonly IEnumerator<(long TimeMs, Site Site, double Value)> _unprompted;
    private bool _hasUnprompted;

    public SimulatedNetwork(NetworkPlan plan, IWorld world, Seeds seeds)
    {
        Plan = plan;
        World = world;
        Random radio = seeds.For(Draw.Radio);
        byte[] key = new byte[32];
        radio.NextBytes(key);
        Seal = new HmacSeal(key);
        Air = new Air(plan.Field, Events, radio);
        foreach (Site site in plan.Field.Sites)
        {
            Air.Boards[site.Address] = new SimulatedBoard(site, this);
        }

        Array.ForEach(Air.Boards, board => board.Mote.Start());
        _unprompted = world.Unprompted().GetEnumerator();
        _hasUnprompted = _unprompted.MoveNext();
    }

    public NetworkPlan Plan { get; }

    public IWorld World { get; }

    public EventQueue Events { get; } = new();

    public Air Air { get; }

    public HmacSeal Seal { get; }

    /// <summary>The gateway's estimates, with times from the network's start.</summary>
    public List<TrackPoint> Track { get; } = [];

    /// <summary>Runs until the estimate for a step has had time to reach the gateway.</summary>
    public void RunThrough(int step, CancellationToken cancellation = default)
    {
        long stepUs = Plan.Timetable.StepMs * 1000L;
        long endUs = ((step + 1) * stepUs) - 1;
        while (Events.NowUs < endUs)
        {
            cancellation.ThrowIfCancellationRequested();
            long untilUs = Math.Min(endUs, Events.NowUs + stepUs);
            for (; _hasUnprompted && _unprompted.Current.TimeMs * 1000 <= untilUs; _hasUnprompted = _unprompted.MoveNext())
            {
                Events.RunUntil(_unprompted.Current.TimeMs * 1000);
                Air.Boards[_unprompted.Current.Site.Address].Sense(_unprompted.Current.Value);
            }

            Events.RunUntil(untilUs);
        }
    }

    public void Dispose()
    {
        Seal.Dispose();
        _unprompted.Dispose();
    }

    void IUplink.Publish(int step, TrackState state, Estimate estimate) =>
        Track.Add(Plan.Scale.ToTrackPoint(Plan.Timetable.EndOf(step) / 1000.0, state, estimate));
}
