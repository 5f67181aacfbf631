using NanoMote.Estimation;

namespace NanoMote.Leaders;

/// <summary>The gateway of <c>central</c> runs the one filter, and schedules the sensors nearest the prediction.</summary>
internal sealed class CentralGateway : GatheringGateway
{
    public readonly Tracker Tracker;

    private readonly ReadingSet _readings;
    private readonly SensorSelector _selector;
    private readonly FilterJournal? _journal;

    public CentralGateway(ProtocolContext context)
        : base(context)
    {
        LeaderConfig config = context.Config;
        SensorTable sensors = context.Known.Sensors;
        int max = context.Time.Slots;
        Tracker = config.CreateTracker(max);

        // A checkpoint holds all that the standard filter remembers, but not all that another may.
        _journal = context.Stream == null || config.Extension != null
            ? null
            : new FilterJournal(context, context.Stream, Tracker);
        _readings = new ReadingSet(max, sensors.Models[0]);
        _selector = new SensorSelector(context.Known, max);
    }

    public override bool IsEngaged => Tracker.IsFollowing;

    protected override void Open(int step)
    {
        if (step == 0 && Context.Config.Start != null)
        {
            Tracker.Start(Context.Config.Start);
            Reschedule(step, true);
        }
    }

    protected override void Take(int sensor, int value, int ageQ8)
    {
        if (!Tracker.IsFollowing || _selector.PlaceOf(sensor) >= 0)
        {
            _readings.Offer(Context.Known.Sensors, sensor, value, ageQ8);
        }
    }

    protected override void Close(int step)
    {
        bool anyMissing = _readings.Count < _selector.Count;
        if (!Tracker.IsFollowing && _readings.Nearest() is { } nearest)
        {
            // If the search needs more readings, these are the sensors to call on.
            _selector.Choose(nearest.X, nearest.Y);
            anyMissing = true;
        }

        _journal?.Prepare(step);
        Context.Stream?.FilterStep(step, _readings, false, Context.Known);
        Context.Step(Tracker, _readings);
        _readings.Clear();
        if (Tracker.HasEstimate)
        {
            Context.Uplink.Publish(step, Tracker.State, Tracker.Estimate);
        }

        Reschedule(step, anyMissing);
    }

    protected override void Miss(int step) => Context.Skip(Tracker, _readings, step);

    /// <summary>Schedules the next step's sensors, unless the last schedule is known to be in force and still right.</summary>
    private void Reschedule(int step, bool repeat)
    {
        if (Tracker.IsFollowing)
        {
            Estimate estimate = Tracker.Estimate;
            Schedule(_selector, step, _selector.Choose(estimate.X + estimate.U, estimate.Y + estimate.V) || repeat);
        }
        else if (_selector.Count != 0)
        {
            CallSearch(_selector, step);
            _selector.Count = 0;
        }
    }
}
