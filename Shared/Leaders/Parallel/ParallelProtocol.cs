using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// Protocols <c>parallel</c> (Ing 4.4) and <c>leader</c> (4.10). Leaders near the target hold the same checkpoint. At the end of
/// each vector they exchange coded readings, each runs the same filter on them, and each arrives at the same next checkpoint.
/// Where two disagree, they broadcast their checkpoints and both go on with the better. See docs/protocol-states.md.
/// </summary>
internal sealed class ParallelProtocol : DistributedProtocol
{
    private readonly SampleLog _log;
    private readonly LocalFilter _local;
    private readonly Forecast _forecast;
    private readonly ActiveSet _activeSet;
    private readonly VectorTable _table;
    private readonly VectorExchange _exchange;
    private readonly Resynchroniser _resynchroniser;

    private Phase _phase;

    // The next step of the vector to attend to.
    private int _step;
    private long _announcedMs = int.MinValue;

    public ParallelProtocol(ProtocolContext context)
        : base(context, 1)
    {
        _log = new SampleLog(context.Known, Time.Slots, Time.VectorSteps);
        _local = new LocalFilter(context, Checkpointer);
        _forecast = new Forecast(Time.VectorSteps, _local.Filter.Cloud.Count);
        _activeSet = new ActiveSet(context, Selector, context.Config.Protocol == ProtocolKind.Leader);
        _table = new VectorTable(context, Selector, _forecast);
        _exchange = new VectorExchange(context, _activeSet, _table);
        _resynchroniser = new Resynchroniser(context);
    }

    /// <summary>From <see cref="Scheduling"/> on, the leader holds the checkpoint and takes part in a vector.</summary>
    private enum Phase
    {
        Idle,
        Resynchronising,
        Scheduling,
        Measuring,
        Exchanging,
    }

    public override bool IsEngaged => _phase >= Phase.Scheduling;

    public override int StateHash => _exchange.StateHash;

    public override Checkpoint? State => IsEngaged ? Checkpointer.Kept : null;

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (step > _activeSet.End && IsEngaged)
        {
            EndVector(nowMs);
        }

        if (!_log.TryUpdate(sensorAddress, step, sample))
        {
            int sensor = Neighbourhood.Find(Context.Known.SensorAddress, sensorAddress);
            if (sensor >= 0 && (!IsEngaged || Selector.PlaceOf(sensor) >= 0) && !_log.TryAdd(sensor, step, sample))
            {
                Context.Health.Late++;
            }
        }

        if (!IsEngaged && step >= Time.StepEndedBy(nowMs))
        {
            base.TakeSample(sensorAddress, step, sample, nowMs);
        }
    }

    public override void HearSchedule(FrameHeader header, ScheduleMessage schedule, long nowMs)
    {
        base.HearSchedule(header, schedule, nowMs);
        if (!IsEngaged && _resynchroniser.IsPromptedBy(schedule, header.Step))
        {
            Resynchronise(nowMs);
        }
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        if (header.Kind == FrameKind.Checkpoint)
        {
            return Checkpointer.Offered.TryRead(body, header.Step) && ConsiderOffered(nowMs);
        }

        if (header.Kind != FrameKind.Vector && header.Kind != FrameKind.Request)
        {
            return base.TryHandle(header, body, nowMs);
        }

        Heard heard = header.Kind == FrameKind.Vector ? _exchange.TakeVector(header, body) : _exchange.TakeRequest(body, nowMs);
        if (heard == Heard.Mismatch && IsEngaged)
        {
            Announce(nowMs);
        }
        else if (heard == Heard.Mismatch && _resynchroniser.IsPromptedBy(header))
        {
            Resynchronise(nowMs);
        }

        return heard != Heard.Malformed;
    }

    protected override void StartTrack(int step, long nowMs)
    {
        Checkpointer.Save(step, 0);
        SendCheckpoint();
        BeginVector(true);
    }

    protected override void Announce(long nowMs)
    {
        if (nowMs >= _announcedMs + Time.RepairMs)
        {
            SendCheckpoint();
        }
    }

    protected override void Work(long nowMs)
    {
        int end = _activeSet.End;
        if (_phase == Phase.Resynchronising)
        {
            bool asksAgain = _resynchroniser.Ask(_exchange, nowMs);
            _phase = asksAgain ? Phase.Resynchronising : Phase.Idle;
            DueMs = asksAgain ? nowMs + Time.RepairMs : Timetable.Never;
        }
        else if (_phase != Phase.Exchanging && _step < end && nowMs < Time.EndOf(end))
        {
            Measure();
        }
        else if (_phase != Phase.Exchanging)
        {
            _phase = Phase.Exchanging;
            _exchange.SendOwnRows(_log);
            DueMs = _exchange.NextMs();
        }
        else if (nowMs < Time.EndOf(end) + Time.FilterMs)
        {
            _exchange.RequestRows(nowMs);
            DueMs = _exchange.NextMs();
        }
        else
        {
            EndVector(nowMs);
        }
    }

    private void Resynchronise(long nowMs)
    {
        if (_phase == Phase.Idle)
        {
            _phase = Phase.Resynchronising;
            _resynchroniser.Begin();
            DueMs = nowMs;
        }
    }

    /// <summary>Adopts another leader's checkpoint if it is better than this one's, and otherwise sends this one's.</summary>
    private bool ConsiderOffered(long nowMs)
    {
        Checkpoint offered = Checkpointer.Offered;
        if (IsEngaged && offered.Step >= _activeSet.End)
        {
            EndVector(nowMs);
        }

        bool isStale = nowMs > Time.EndOf(EndAfter(offered.Step)) + Time.FilterMs;
        int advantage = isStale ? -1 : IsEngaged ? offered.CompareTo(Checkpointer.Kept) : 1;
        if (advantage > 0)
        {
            AdoptOffered();
            BeginVector(false);
        }
        else if (advantage < 0 && IsEngaged)
        {
            Announce(nowMs);
        }

        return true;
    }

    private void SendCheckpoint()
    {
        _announcedMs = Context.Clock.NowMs();
        int step = (int)Fixed.Max(Time.StepEndedBy(_announcedMs), Checkpointer.Kept.Step);
        Checkpointer.Kept.Write(Context.Link.Compose(), step);
        Context.Link.Send(FrameKind.Checkpoint, FrameHeader.Everyone, step);
    }

    /// <summary>Vectors end at whole multiples of their length, so sensors that batch know when to report.</summary>
    private int EndAfter(int step) => ((step / Time.VectorSteps) + 1) * Time.VectorSteps;

    /// <summary>Starts the vector after the kept checkpoint. Owners schedule its sensors, and so does one that must.</summary>
    private void BeginVector(bool mustSchedule)
    {
        ActiveSet activeSet = _activeSet;
        activeSet.Start = Checkpointer.Kept.Step;
        int end = activeSet.End = EndAfter(activeSet.Start);
        _forecast.Run(_local.Lend(), end - activeSet.Start);
        activeSet.Choose(_forecast.X[_forecast.Middle], _forecast.Y[_forecast.Middle]);
        Tracker.Stop();
        Initiator.Suppress(end);

        // After a vector's filtering, the time for this step's schedule may be past.
        int step = (int)Fixed.Max(Time.StepEndedBy(Context.Clock.NowMs()), activeSet.Start);
        bool schedules = step < end && Selector.Count != 0 && (mustSchedule || (activeSet.TakesPart && activeSet.OwnRows != 0));
        if (schedules)
        {
            ScheduleSensors(step, end - step, end - step - 1);
        }

        if (activeSet.TakesPart)
        {
            _phase = schedules ? Phase.Scheduling : Phase.Measuring;
            _exchange.Begin(activeSet.HashOf(Checkpointer.Kept));
            Await(schedules ? step + 1 : end);
        }
        else
        {
            Leave();
        }
    }

    /// <summary>Repeats the schedule once, for the sensors that missed it, and gives a local estimate in each step.</summary>
    private void Measure()
    {
        if (_phase == Phase.Scheduling)
        {
            _phase = Phase.Measuring;
            ScheduleSensors(_step, _activeSet.End - _step, _activeSet.End - _step - 1);
        }

        bool hasReadings = _activeSet.OwnRows != 0 && !Context.Config.Exchange.IsBatched;
        if (hasReadings)
        {
            _local.RunTo(_step, _log, Readings);
        }

        Await(hasReadings ? _step + 1 : _activeSet.End);
    }

    private void Await(int step)
    {
        _step = step;
        DueMs = Time.EndOf(step) + Time.GatherMs;
    }

    private void Leave()
    {
        _phase = Phase.Idle;
        _exchange.Begin(VectorExchange.NoHash);
        DueMs = Timetable.Never;
    }

    /// <summary>Runs the global filter over the vector, with whatever rows have come, and goes on from where that ends.</summary>
    private void EndVector(long nowMs)
    {
        if (_phase != Phase.Exchanging)
        {
            _exchange.SendOwnRows(_log);
        }

        ActiveSet activeSet = _activeSet;
        RunFilter(nowMs);
        if (!Tracker.IsFollowing || Time.StepEndedBy(nowMs) > activeSet.End + Time.VectorSteps)
        {
            if (activeSet.OwnRows != 0 || _table.Rows == 0)
            {
                CallSearch(Time.StepEndedBy(Context.Clock.NowMs()));
            }

            Initiator.NoteSearch(activeSet.End);
            Tracker.Stop();
            Leave();
            return;
        }

        int missing = activeSet.MarkAbsent(_table.Rows, Checkpointer.Kept.Absent);
        bool wasLead = activeSet.IsLead;
        Checkpointer.Save(activeSet.End, missing);
        BeginVector(wasLead || _table.Rows == 0);

        // With rows missing, other leaders' checkpoints may differ. If the lead has no sensor left, the next owners need one.
        if (missing != 0 || (wasLead && activeSet.OwnRows == 0))
        {
            SendCheckpoint();
        }
    }

    private void RunFilter(long nowMs)
    {
        ActiveSet activeSet = _activeSet;
        bool publishes = activeSet.Publishes(_table.Rows);

        // Silence is no evidence against the track if rows were lost, unless some were lost in the vector before as well.
        bool excusesSilence = _table.Rows != activeSet.AllRows && Checkpointer.Kept.Missing == 0;
        Checkpointer.Resume(0);
        Context.Stream?.Resumed(Checkpointer);
        for (int step = activeSet.Start + 1; step <= activeSet.End; step++)
        {
            _table.Fill(Readings, step - activeSet.Start - 1);
            bool coasts = Readings.Count == 0 && excusesSilence && Tracker.IsFollowing;
            Context.Stream?.FilterStep(step, Readings, coasts, Context.Known);
            if (coasts)
            {
                Tracker.Coast(Readings);
            }
            else
            {
                Context.Step(Tracker, Readings);
            }

            if (publishes)
            {
                Feed.Add(step, Tracker, nowMs);
            }
        }

        Readings.Clear();
        Feed.Flush(nowMs);
    }
}
