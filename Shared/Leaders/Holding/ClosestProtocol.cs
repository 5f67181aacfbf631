using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>Protocol <c>closest</c>: the leader nearest the estimate holds the track, and only its own sensors are awake.</summary>
internal sealed class ClosestProtocol : HolderProtocol
{
    // For each leader that is known, how many sensors it has.
    private readonly int[] _clusterSizes;

    public ClosestProtocol(Station station)
        : base(station)
    {
        Neighbourhood known = station.Known;
        Selector.OnlyLeader = known.Self;
        _clusterSizes = new int[known.LeaderAddress.Length];
        for (int sensor = 0; sensor < known.SensorLeader.Length; sensor++)
        {
            _clusterSizes[known.SensorLeader[sensor]]++;
        }
    }

    protected override void Found(int step, long nowMs)
    {
        base.Found(step, nowMs);
        Schedule(nowMs);
    }

    protected override void Work(long nowMs)
    {
        TryCatchUp(nowMs);
        Tracker.Step(Readings);
        Readings.Clear();
        if (Tracker.IsFollowing)
        {
            Report(nowMs);
            Schedule(nowMs);
        }
        else
        {
            GiveUp(nowMs);
        }
    }

    protected override void Inherit(long nowMs)
    {
        Keeper.Resume(0);
        Rest(nowMs);
    }

    protected override void KeepTrack(long nowMs) => Rest(nowMs);

    private void Schedule(long nowMs)
    {
        int closest = Closest(Tracker.Estimate);
        if (closest == Station.Known.Self)
        {
            Rest(nowMs);
        }
        else
        {
            Station.Orders.Withdraw();
            HandOver(Station.Known.LeaderAddress[closest]);
        }
    }

    /// <summary>A cluster with too few sensors to fix a position counts as further than it is: twice for each that it lacks.</summary>
    private int Closest(Estimate target)
    {
        Neighbourhood known = Station.Known;
        int x = known.LeaderX[known.Self];
        int y = known.LeaderY[known.Self];
        int closest = known.Self;
        long least = long.MaxValue;
        for (int leader = 0; leader < _clusterSizes.Length; leader++)
        {
            int lacking = SensorModel.FixEvidence - _clusterSizes[leader];
            long square = (known.SquareDistance(leader, target.X, target.Y) + 1) << (lacking > 0 ? 2 * lacking : 0);
            if (square < least && _clusterSizes[leader] != 0 && known.Reaches(leader, x, y)
                && !Keeper.Kept.Absent.Contains(known.LeaderAddress[leader]))
            {
                least = square;
                closest = leader;
            }
        }

        return closest;
    }
}
