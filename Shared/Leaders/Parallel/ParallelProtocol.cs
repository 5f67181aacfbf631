using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// Protocols <c>parallel</c> (Ing 4.4) and <c>leader</c> (4.10). Leaders near the target hold the same checkpoint. At the end of
/// each vector they exchange coded readings, each runs the same filter on them, and each arrives at the same next checkpoint.
/// Where two disagree, they show their checkpoints and both go on with the better.
/// </summary>
internal sealed class ParallelProtocol : DistributedProtocol
{
    private const int UrgentRepairs = 4;

    // For how long a leader whose rows did not come is passed over. Trying it again may cost a whole vector.
    private const int AbsenceSteps = 64;

    private readonly SampleLog _log;
    private readonly LocalFilter _local;
    private readonly Forecast _forecast;
    private readonly ActiveSet _activeSet;
    private readonly VectorTable _table;
    private readonly VectorExchange _exchange;
    private readonly Resynchroniser _resynchroniser;

    // The next step to attend to. At the vector's last, how many times that has been done.
    private int _step;
    private int _turns;
    private bool _repeatsSchedule;
    private long _announcedMs = int.MinValue;

    public ParallelProtocol(ProtocolContext context)
        : base(context, 1)
    {
        _log = new SampleLog(context.Known, Time.Slots, Time.VectorSteps);
        _local = new LocalFilter(context, Keeper);
        _forecast = new Forecast(Time.VectorSteps, _local.Filter.Cloud.Count);
        _activeSet = new ActiveSet(context, Selector, context.Config.Protocol == ProtocolKind.Leader);
        _table = new VectorTable(context, Selector, _forecast);
        _exchange = new VectorExchange(context, _activeSet, _table);
        _resynchroniser = new Resynchroniser(context);
    }

    public override bool IsEngaged => _exchange.Name >= 0;

    public override int StateHash => _exchange.Name;

    public override Checkpoint? State => IsEngaged ? Keeper.Kept : null;

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (step > _activeSet.End && IsEngaged)
        {
            Conclude(nowMs);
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
        if (!IsEngaged && _resynchroniser.IsCalledBy(schedule, header.Step))
        {
            Join(nowMs);
        }
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        if (header.Kind == FrameKind.Checkpoint)
        {
            return Keeper.Offered.TryRead(body, header.Step) && Consider(Keeper.Offered, nowMs);
        }

        if (header.Kind != FrameKind.Vector && header.Kind != FrameKind.Request)
        {
            return base.TryHandle(header, body, nowMs);
        }

        Heard heard = header.Kind == FrameKind.Vector ? _exchange.TakeVector(header, body) : _exchange.TakeRequest(body, nowMs);
        if (IsEngaged && (heard == Heard.OutOfStep || (heard == Heard.Joining && _activeSet.IsLead)))
        {
            Announce(nowMs);
        }
        else if (!IsEngaged && heard == Heard.OutOfStep && header.Kind == FrameKind.Vector
            && _resynchroniser.IsCalledByVectorOf(header.Source))
        {
            Join(nowMs);
        }

        return heard != Heard.Malformed;
    }

    protected override void Found(int step, long nowMs)
    {
        Keeper.Save(step, 0);
        Show();
        Plan(true);
    }

    protected override void Announce(long nowMs)
    {
        if (nowMs >= _announcedMs + Time.RepairMs)
        {
            Show();
        }
    }

    protected override void Work(long nowMs)
    {
        if (!IsEngaged)
        {
            DueMs = _resynchroniser.Ask(_exchange, nowMs) ? nowMs + Time.RepairMs : Timetable.Never;
        }
        else if (_step < _activeSet.End && nowMs < Time.EndOf(_activeSet.End))
        {
            // The order is repeated once, for the sensors that missed it.
            if (_repeatsSchedule)
            {
                _repeatsSchedule = false;
                Direct(_step, _activeSet.End - _step, _activeSet.End - _step - 1);
            }

            bool hasReadings = _activeSet.OwnRows != 0 && !Context.Config.Exchange.IsBatched;
            if (hasReadings)
            {
                _local.RunTo(_step, _log, Readings);
            }

            Await(hasReadings ? _step + 1 : _activeSet.End);
        }
        else if (_turns == 0 || nowMs < Time.EndOf(_activeSet.End) + Time.FilterMs)
        {
            Exchange(nowMs);
        }
        else
        {
            Conclude(nowMs);
        }
    }

    private void Join(long nowMs)
    {
        if (DueMs == Timetable.Never)
        {
            _resynchroniser.Begin();
            DueMs = nowMs;
        }
    }

    /// <summary>Takes up another leader's checkpoint if it is better than this one's, and otherwise shows this one's.</summary>
    private bool Consider(Checkpoint offered, long nowMs)
    {
        if (IsEngaged && offered.Step >= _activeSet.End)
        {
            Conclude(nowMs);
        }

        bool isOver = nowMs > Time.EndOf(EndAfter(offered.Step)) + Time.FilterMs;
        int advantage = isOver ? -1 : IsEngaged ? offered.CompareTo(Keeper.Kept) : 1;
        if (advantage > 0)
        {
            Keeper.Kept.CopyFrom(offered);
            Plan(false);
        }
        else if (advantage < 0 && IsEngaged)
        {
            Announce(nowMs);
        }

        return true;
    }

    private void Show()
    {
        _announcedMs = Context.Clock.NowMs();
        int step = (int)Fixed.Max(Time.StepEndedBy(_announcedMs), Keeper.Kept.Step);
        Keeper.Kept.Write(Context.Link.Compose(), step);
        Context.Link.Send(FrameKind.Checkpoint, FrameHeader.Everyone, step);
    }

    /// <summary>Vectors end at whole multiples of their length, which lets sensors batch with no more word.</summary>
    private int EndAfter(int step) => ((step / Time.VectorSteps) + 1) * Time.VectorSteps;

    /// <summary>
    /// Starts the vector after the kept checkpoint. A sponsor orders the sensors even if none of them is its own.
    /// </summary>
    private void Plan(bool isSponsor)
    {
        ActiveSet activeSet = _activeSet;
        activeSet.Start = Keeper.Kept.Step;
        activeSet.End = EndAfter(activeSet.Start);
        _forecast.Run(_local.Lend(), activeSet.End - activeSet.Start);
        activeSet.Choose(_forecast.X[_forecast.Middle], _forecast.Y[_forecast.Middle]);
        _turns = 0;
        Tracker.Stop();
        Initiator.StandDown(activeSet.End);

        // After a vector's filtering, the time for this step's orders may be past.
        int step = (int)Fixed.Max(Time.StepEndedBy(Context.Clock.NowMs()), activeSet.Start);
        _repeatsSchedule = step < activeSet.End && Selector.Count != 0 && (isSponsor || (activeSet.IsConcerned && activeSet.OwnRows != 0));
        if (_repeatsSchedule)
        {
            Direct(step, activeSet.End - step, activeSet.End - step - 1);
        }

        _exchange.Begin(activeSet.IsConcerned ? activeSet.NameOf(Keeper.Kept) : -1);
        DueMs = Timetable.Never;
        if (activeSet.IsConcerned)
        {
            Await(_repeatsSchedule ? step + 1 : activeSet.End);
        }
    }

    private void Await(int step)
    {
        _step = step > _activeSet.End ? _activeSet.End : step;
        DueMs = Time.EndOf(_step) + Time.GatherMs;
    }

    private void Exchange(long nowMs)
    {
        _step = _activeSet.End;
        long concludeMs = Time.EndOf(_step) + Time.FilterMs;
        long requestMs = Time.EndOf(_step) + Time.GatherMs + Time.CodingMs + Time.RepairMs;
        if (_turns++ == 0)
        {
            int rows = _activeSet.OwnRows & ~_table.Rows;
            _table.Load(rows, _log, _activeSet.Start);
            _exchange.Send(rows);
        }
        else if (_table.Rows != _activeSet.AllRows)
        {
            _exchange.Request(nowMs >= concludeMs - (UrgentRepairs * Time.RepairMs), _step);
        }

        requestMs = Fixed.Max(requestMs, Context.Clock.NowMs() + Time.RepairMs);
        DueMs = _table.Rows == _activeSet.AllRows ? concludeMs : Fixed.Min(requestMs, concludeMs);
    }

    /// <summary>Runs the global filter over the vector, with whatever rows have come, and goes on from where that ends.</summary>
    private void Conclude(long nowMs)
    {
        if (_turns == 0)
        {
            Exchange(nowMs);
        }

        ActiveSet activeSet = _activeSet;
        RunFilter(nowMs);
        if (!Tracker.IsFollowing || Time.StepEndedBy(nowMs) > activeSet.End + Time.VectorSteps)
        {
            if (activeSet.OwnRows != 0 || _table.Rows == 0)
            {
                CallSearch(Time.StepEndedBy(Context.Clock.NowMs()));
            }

            Initiator.Call(activeSet.End);
            Tracker.Stop();
            _exchange.Begin(-1);
            DueMs = Timetable.Never;
            return;
        }

        int missing = 0;
        for (int slot = 0; slot < Selector.Count; slot++)
        {
            if (((_table.Rows >> slot) & 1) == 0)
            {
                missing++;
                Keeper.Kept.Absent.Add(Context.Known.LeaderAddress[activeSet.LeaderOf(slot)], activeSet.End + AbsenceSteps);
            }
        }

        // With rows missing the others may differ; with no sensor left to the lead, the next leaders may not have followed.
        bool wasLead = activeSet.IsLead;
        Keeper.Save(activeSet.End, missing);
        Plan(wasLead || _table.Rows == 0);
        if (missing != 0 || (wasLead && activeSet.OwnRows == 0))
        {
            Show();
        }
    }

    private void RunFilter(long nowMs)
    {
        ActiveSet activeSet = _activeSet;

        // If the gateway does not follow, the owner of the first row tells it.
        int first = 0;
        while (first < Selector.Count - 1 && ((_table.Rows >> first) & 1) == 0)
        {
            first++;
        }

        bool reports = activeSet.GatewayFollows ? Context.IsGateway : activeSet.LeaderOf(first) == Context.Known.Self;
        Keeper.Resume(0);
        Context.Stream?.Resumed(Keeper);
        for (int step = activeSet.Start + 1; step <= activeSet.End; step++)
        {
            _table.Fill(Readings, step - activeSet.Start - 1);
            bool coasts = Readings.Count == 0 && _table.Rows != activeSet.AllRows && Keeper.Kept.Missing == 0 && Tracker.IsFollowing;
            Context.Stream?.FilterStep(step, Readings, coasts, Context.Known);
            if (coasts)
            {
                Tracker.Coast(Readings);
            }
            else
            {
                Context.Step(Tracker, Readings);
            }

            if (reports)
            {
                Feed.Add(step, Tracker, nowMs);
            }
        }

        Readings.Clear();
        Feed.Flush(nowMs);
    }
}
