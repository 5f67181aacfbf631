using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// Protocol <c>closest</c>: the leader nearest the estimate holds the track, and only its own sensors are awake.
/// </summary>
internal sealed class ClosestProtocol : HandoffProtocol
{
    private readonly int[] _faults;

    // Added to every squared distance, so that a poor cluster does not win by standing under the target: a quarter of a
    // cluster's share of the ground.
    private readonly long _floor;

    public ClosestProtocol(ProtocolContext context)
        : base(context)
    {
        Selector.OnlyLeader = context.Known.Self;
        _faults = new ClusterGrades(context.Known).Faults;
        Box area = context.Config.Area;
        long reach = context.Known.SensorReach;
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
        Context.Step(Tracker, Readings);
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
        if (closest == Context.Known.Self)
        {
            Rest();
        }
        else
        {
            Context.Scheduler.Withdraw();
            Keeper.Save(Step, 0);
            HandOver(Context.Known.LeaderAddress[closest]);
        }
    }

    /// <summary>A poor cluster counts as further than it is, twice for each fault.</summary>
    private int Closest(Estimate target)
    {
        Neighbourhood known = Context.Known;
        int x = known.LeaderX[known.Self];
        int y = known.LeaderY[known.Self];
        int closest = known.Self;
        long min = long.MaxValue;
        for (int leader = 0; leader < _faults.Length; leader++)
        {
            long square = (known.SquareDistance(leader, target.X, target.Y) + _floor) << (2 * _faults[leader]);
            if (square < min && _faults[leader] != ClusterGrades.Empty && known.Reaches(leader, x, y)
                && !Keeper.Kept.Absent.Contains(known.LeaderAddress[leader]))
            {
                min = square;
                closest = leader;
            }
        }

        return closest;
    }
}
