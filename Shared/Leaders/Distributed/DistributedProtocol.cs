using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// What the protocols without a fusion centre share: any leader can find a target, order sensors and send estimates to the
/// gateway. A subclass does the rest: it keeps a track going once there is one.
/// </summary>
internal abstract class DistributedProtocol : Protocol, IArqReceiver
{
    protected readonly ProtocolContext Context;
    protected readonly Timetable Time;
    protected readonly Tracker Tracker;
    protected readonly Checkpointer Keeper;
    protected readonly SensorSelector Selector;
    protected readonly TrackFeed Feed;
    protected readonly TrackInitiator Initiator;

    /// <summary>What the leader's own sensors read in the latest step; <see cref="ReadingsOf"/> tells which that is.</summary>
    protected readonly ReadingSet Readings;

    /// <summary>Working space.</summary>
    protected readonly ReadingsMessage Message = new();

    /// <summary>When <see cref="Work"/> is next due.</summary>
    protected long DueMs = Timetable.Never;

    private readonly ScheduleMessage _schedule;
    private int _readingsStep = int.MinValue;
    private int _scheduledStep = int.MinValue;

    protected DistributedProtocol(ProtocolContext context, int components)
    {
        LeaderConfig config = context.Config;
        Context = context;
        Time = context.Time;
        Tracker = config.CreateTracker(Time.Slots);
        Keeper = new Checkpointer(Tracker, components, config.Seed);
        Selector = new SensorSelector(context.Known, Time.Slots) { Absent = Keeper.Kept.Absent };
        Readings = new ReadingSet(Time.Slots, context.Known.Sensors.Models[0]);
        Feed = new TrackFeed(context);
        Initiator = new TrackInitiator(context, Tracker, Readings, Message);
        _schedule = new ScheduleMessage(Time.Slots);
    }

    public sealed override long NextMs => DueMs < Initiator.NextMs ? DueMs : Initiator.NextMs;

    public sealed override void Begin(long nowMs)
    {
        if (Time.StepEndedBy(nowMs) == 0 && Context.Config.Start != null)
        {
            Tracker.Start(Context.Config.Start);
            Found(0, nowMs);
        }
    }

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (!TryTurnTo(step, nowMs))
        {
            Context.Health.Late++;
            return;
        }

        Context.Offer(Readings, sensorAddress, sample);
        if (!IsEngaged && (sensorAddress != Context.Address || Context.OwnSensor == null || Context.OwnSensor.IsNear(sample)))
        {
            Initiator.Notice(step);
        }
    }

    public override void HearSchedule(FrameHeader header, ScheduleMessage schedule, long nowMs)
    {
        if (schedule.Count == 0)
        {
            Initiator.Call(header.Step);
            return;
        }

        Initiator.StandDown(header.Step + schedule.Steps);
        if (header.Step > _scheduledStep && Context.Known.OwnsAnyBeyond(schedule, header.Source))
        {
            _scheduledStep = header.Step;
            Context.Scheduler.Post(schedule, header.Step);
        }
    }

    public virtual bool TryRead(FrameHeader header, BitReader body) =>
        header.Kind == FrameKind.Estimates && Feed.TryRead(header, body);

    public virtual void Accept(FrameHeader header, long nowMs) => Feed.Accept(nowMs);

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        if (header.Kind != FrameKind.DetectionReport || !Message.TryRead(body, header.Source))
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
            Initiator.Hear(header.Step);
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

        if (nowMs < Initiator.NextMs || !Initiator.Tick(nowMs))
        {
            return;
        }

        if (Tracker.IsFollowing)
        {
            Feed.Add(Initiator.Step, Tracker, nowMs);
            Feed.Flush(nowMs);
            Found(Initiator.Step, nowMs);
        }
        else
        {
            CallSearch(Initiator.Step);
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
        Selector.Fill(_schedule, (int)Fixed.Min(steps + 1, ScheduleMessage.MaxSteps));
        _schedule.SettledSteps = settledSteps;
        _scheduledStep = step;
        Context.Scheduler.Post(_schedule, step);
        Initiator.StandDown(step + _schedule.Steps);
    }

    /// <summary>Has every sensor in reach watch in each of the next few steps.</summary>
    protected void CallSearch(int step)
    {
        _schedule.CallSearch(SensorDuty.AlertSteps);
        Context.Scheduler.Post(_schedule, step);
        Initiator.Call(step);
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
