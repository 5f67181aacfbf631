using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>Protocol <c>closest</c>: the leader nearest the estimate holds the track, and wakes only its own sensors.</summary>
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

    protected override void StartTrack(int step, long nowMs)
    {
        base.StartTrack(step, nowMs);
        ChooseHolder();
    }

    protected override void Work(long nowMs)
    {
        TryCatchUp(nowMs);
        Context.Step(Tracker, Readings);
        Readings.Clear();
        if (Tracker.IsFollowing)
        {
            Report(Step, nowMs);
            ChooseHolder();
        }
        else
        {
            DropTrack(nowMs);
        }
    }

    protected override void TakeOver(long nowMs)
    {
        Checkpointer.Resume(0);
        AwaitNextStep();
    }

    protected override void KeepTrack(long nowMs) => AwaitNextStep();

    private void ChooseHolder()
    {
        int closest = Closest(Tracker.Estimate);
        if (closest == Context.Known.Self)
        {
            AwaitNextStep();
        }
        else
        {
            Context.Scheduler.Withdraw();
            Checkpointer.Save(Step, 0);
            HandOff(Context.Known.LeaderAddress[closest]);
        }
    }

    /// <summary>The nearest leader in radio range. A poor cluster's distance is doubled for each of its faults.</summary>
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
                && !Checkpointer.Kept.Absent.Contains(known.LeaderAddress[leader]))
            {
                min = square;
                closest = leader;
            }
        }

        return closest;
    }
}
