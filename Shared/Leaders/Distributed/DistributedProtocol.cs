using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// What the protocols without a fusion centre share: any leader can find a target, schedule sensors and send estimates to the
/// gateway. A subclass keeps a track going once there is one.
/// </summary>
internal abstract class DistributedProtocol : Protocol, IArqReceiver
{
    protected readonly ProtocolContext Context;
    protected readonly Timetable Time;
    protected readonly Tracker Tracker;
    protected readonly Checkpointer Checkpointer;
    protected readonly SensorSelector Selector;
    protected readonly TrackFeed Feed;
    protected readonly TrackInitiator Initiator;

    /// <summary>What the leader's own sensors read in the latest step; <see cref="ReadingsOf"/> tells which that is.</summary>
    protected readonly ReadingSet Readings;

    /// <summary>The readings of the frame that is being read or written.</summary>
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
        Checkpointer = new Checkpointer(Tracker, components, config.Seed);
        Selector = new SensorSelector(context.Known, Time.Slots) { Absent = Checkpointer.Kept.Absent };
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
            StartTrack(0, nowMs);
        }
    }

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        // Work that is overdue on the last step's readings must be done before they are cleared.
        if (step > _readingsStep && nowMs >= NextMs)
        {
            Tick(nowMs);
        }

        if (step < _readingsStep)
        {
            Context.Health.Late++;
            return;
        }

        Context.Offer(ReadingsOf(step), sensorAddress, sample);
        if (!IsEngaged && (sensorAddress != Context.Address || Context.OwnSensor == null || Context.OwnSensor.IsNear(sample)))
        {
            Initiator.NoteDetection(step);
        }
    }

    public override void HearSchedule(FrameHeader header, ScheduleMessage schedule, long nowMs)
    {
        if (schedule.Count == 0)
        {
            Initiator.NoteSearch(header.Step);
            return;
        }

        Initiator.Suppress(header.Step + schedule.Steps);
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
            Initiator.TakeReport(header.Step);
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
            Report(Initiator.Step, nowMs);
            StartTrack(Initiator.Step, nowMs);
        }
        else
        {
            CallSearch(Initiator.Step);
        }
    }

    /// <summary>The tracker has a new track, as of the end of a step.</summary>
    protected abstract void StartTrack(int step, long nowMs);

    /// <summary>Tells leaders that are about to search that there is a track.</summary>
    protected abstract void Announce(long nowMs);

    protected abstract void Work(long nowMs);

    /// <summary>Sends the tracker's estimate for a step to the gateway.</summary>
    protected void Report(int step, long nowMs)
    {
        Feed.Add(step, Tracker, nowMs);
        Feed.Flush(nowMs);
    }

    /// <summary>Makes the offered checkpoint the kept one, by exchanging the two.</summary>
    protected void AdoptOffered()
    {
        Checkpoint offered = Checkpointer.Offered;
        Checkpointer.Offered = Checkpointer.Kept;
        Checkpointer.Kept = offered;
        Selector.Absent = offered.Absent;
    }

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

    /// <summary>Schedules the active set for so many steps after one, and one more in case the next schedule is lost.</summary>
    protected void ScheduleSensors(int step, int steps, int settledSteps)
    {
        Selector.Fill(_schedule, (int)Fixed.Min(steps + 1, ScheduleMessage.MaxSteps));
        _schedule.SettledSteps = settledSteps;
        _scheduledStep = step;
        Context.Scheduler.Post(_schedule, step);
        Initiator.Suppress(step + _schedule.Steps);
    }

    /// <summary>Makes every sensor in reach measure in each of the next few steps.</summary>
    protected void CallSearch(int step)
    {
        _schedule.CallSearch(SensorDuty.AlertSteps);
        Context.Scheduler.Post(_schedule, step);
        Initiator.NoteSearch(step);
    }
}
