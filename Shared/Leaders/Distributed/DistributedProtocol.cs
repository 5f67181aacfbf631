using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// What the protocols without a fusion centre share: any leader can find a target, order sensors and send estimates to the
/// gateway. A subclass does the rest: it keeps a track going once there is one.
/// </summary>
internal abstract class DistributedProtocol : Protocol
{
    protected readonly Station Station;
    protected readonly Timetable Time;
    protected readonly Tracker Tracker;
    protected readonly TrackKeeper Keeper;
    protected readonly SensorSelector Selector;
    protected readonly TrackFeed Feed;
    protected readonly Scout Scout;

    /// <summary>What the leader's own sensors read in the latest step; <see cref="ReadingsOf"/> tells which that is.</summary>
    protected readonly ReadingSet Readings;

    /// <summary>Working space.</summary>
    protected readonly ReadingsMessage Message = new();

    /// <summary>When <see cref="Work"/> is next due.</summary>
    protected long DueMs = Timetable.Never;

    private readonly OrderMessage _order;
    private int _readingsStep = int.MinValue;
    private int _orderedStep = int.MinValue;

    protected DistributedProtocol(Station station, int components)
    {
        LeaderConfig config = station.Config;
        Station = station;
        Time = station.Time;
        Tracker = config.CreateTracker(Time.Slots);
        Keeper = new TrackKeeper(Tracker, components, config.Seed);
        Selector = new SensorSelector(station.Known, Time.Slots) { Absent = Keeper.Kept.Absent };
        Readings = new ReadingSet(Time.Slots, station.Known.Sensors.Models[0]);
        Feed = new TrackFeed(station);
        Scout = new Scout(station, Tracker, Readings, Message);
        _order = new OrderMessage(Time.Slots);
    }

    public sealed override long NextMs => DueMs < Scout.NextMs ? DueMs : Scout.NextMs;

    public sealed override void Begin(long nowMs)
    {
        if (Time.StepEndedBy(nowMs) == 0 && Station.Config.Start != null)
        {
            Tracker.Start(Station.Config.Start);
            Found(0, nowMs);
        }
    }

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (!TryTurnTo(step, nowMs))
        {
            Station.Health.Late++;
            return;
        }

        Station.Offer(Readings, sensorAddress, sample);
        if (!IsEngaged && (sensorAddress != Station.Address || Station.OwnSensor == null || Station.OwnSensor.IsNear(sample)))
        {
            Scout.Notice(step);
        }
    }

    public override void HearOrder(FrameHeader header, OrderMessage order, long nowMs)
    {
        if (order.Count == 0)
        {
            Scout.Call(header.Step);
            return;
        }

        Scout.StandDown(header.Step + order.Steps);
        if (header.Step > _orderedStep && Station.Known.OwnsAnyBeyond(order, header.Source))
        {
            _orderedStep = header.Step;
            Station.Orders.Post(order, header.Step);
        }
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        if (header.Kind == FrameKind.Estimates)
        {
            return Feed.TryHandle(header, body, nowMs);
        }

        if (header.Kind != FrameKind.Sighting || !Message.TryRead(body, header.Source))
        {
            return false;
        }

        if (IsEngaged)
        {
            Announce(nowMs);
        }
        else if (header.Step >= _readingsStep)
        {
            ReadingsOf(header.Step);
            Scout.Hear(header.Step);
        }

        return true;
    }

    public sealed override void Tick(long nowMs)
    {
        if (nowMs >= DueMs)
        {
            DueMs = Timetable.Never;
            Work(nowMs);
        }

        if (nowMs < Scout.NextMs || !Scout.Tick(nowMs))
        {
            return;
        }

        if (Tracker.IsFollowing)
        {
            Feed.Add(Scout.Step, Tracker, nowMs);
            Feed.Flush(nowMs);
            Found(Scout.Step, nowMs);
        }
        else
        {
            CallSearch(Scout.Step);
        }
    }

    /// <summary>The tracker has a new track, as of the end of a step.</summary>
    protected abstract void Found(int step, long nowMs);

    /// <summary>Tells leaders that are about to search that there is a track.</summary>
    protected abstract void Announce(long nowMs);

    protected abstract void Work(long nowMs);

    /// <summary>The readings, emptied if they were of another step.</summary>
    protected ReadingSet ReadingsOf(int step)
    {
        if (step != _readingsStep)
        {
            Readings.Clear();
            _readingsStep = step;
        }

        return Readings;
    }

    /// <summary>Whether <see cref="Readings"/> are of a step.</summary>
    protected bool HasReadingsOf(int step) => step == _readingsStep;

    /// <summary>
    /// Wakes the selector's sensors for the steps after <paramref name="step"/>, with one more in case the next order is lost.
    /// </summary>
    protected void Direct(int step, int steps, int settledSteps)
    {
        Selector.Fill(_order, (int)Fixed.Min(steps + 1, OrderMessage.MostSteps));
        _order.SettledSteps = settledSteps;
        _orderedStep = step;
        Station.Orders.Post(_order, step);
        Scout.StandDown(step + _order.Steps);
    }

    /// <summary>Has every sensor in reach watch in each of the next few steps.</summary>
    protected void CallSearch(int step)
    {
        _order.CallSearch(SensorDuty.AlertSteps);
        Station.Orders.Post(_order, step);
        Scout.Call(step);
    }

    /// <summary>Makes room for a step's readings, after any overdue work on the last step's. False if the step is past.</summary>
    private bool TryTurnTo(int step, long nowMs)
    {
        if (step > _readingsStep && nowMs >= NextMs)
        {
            Tick(nowMs);
        }

        if (step < _readingsStep)
        {
            return false;
        }

        ReadingsOf(step);
        return true;
    }
}
