using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// Protocol <c>closest</c>: the leader nearest the estimate holds the track, and only its own sensors are awake.
/// </summary>
internal sealed class ClosestProtocol : HolderProtocol
{
    private readonly int[] _faults;

    // Added to every squared distance, so that a poor cluster does not win by standing under the target: a quarter of a
    // cluster's share of the ground.
    private readonly long _floor;

    public ClosestProtocol(Station station)
        : base(station)
    {
        Selector.OnlyLeader = station.Known.Self;
        _faults = new ClusterGrades(station.Known).Faults;
        Box area = station.Config.Area;
        long reach = station.Known.SensorReach;
        _floor = Fixed.Min((long)(area.MaxX - area.MinX) * (area.MaxY - area.MinY), 3 * reach * reach) / (4 * _faults.Length);
    }

    protected override void Found(int step, long nowMs)
    {
        base.Found(step, nowMs);
        Schedule();
    }

    protected override void Work(long nowMs)
    {
        TryCatchUp(nowMs);
        Station.Step(Tracker, Readings);
        Readings.Clear();
        if (Tracker.IsFollowing)
        {
            Report(nowMs);
            Schedule();
        }
        else
        {
            GiveUp(nowMs);
        }
    }

    protected override void Inherit(long nowMs)
    {
        Keeper.Resume(0);
        Rest();
    }

    protected override void KeepTrack(long nowMs) => Rest();

    private void Schedule()
    {
        int closest = Closest(Tracker.Estimate);
        if (closest == Station.Known.Self)
        {
            Rest();
        }
        else
        {
            Station.Orders.Withdraw();
            Keeper.Save(Step, 0);
            HandOver(Station.Known.LeaderAddress[closest]);
        }
    }

    /// <summary>A poor cluster counts as further than it is, twice for each fault.</summary>
    private int Closest(Estimate target)
    {
        Neighbourhood known = Station.Known;
        int x = known.LeaderX[known.Self];
        int y = known.LeaderY[known.Self];
        int closest = known.Self;
        long least = long.MaxValue;
        for (int leader = 0; leader < _faults.Length; leader++)
        {
            long square = (known.SquareDistance(leader, target.X, target.Y) + _floor) << (2 * _faults[leader]);
            if (square < least && _faults[leader] != ClusterGrades.Empty && known.Reaches(leader, x, y)
                && !Keeper.Kept.Absent.Contains(known.LeaderAddress[leader]))
            {
                least = square;
                closest = leader;
            }
        }

        return closest;
    }
}
