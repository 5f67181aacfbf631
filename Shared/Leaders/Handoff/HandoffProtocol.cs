using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// What the protocols share in which one leader at a time holds the track, and hands it on as a checkpoint. A hand-over that
/// gets no receipt leaves the track where it was. If two leaders come to hold one, the older track stays.
/// </summary>
internal abstract class HandoffProtocol : DistributedProtocol
{
    /// <summary>For how many steps a leader that has not answered is passed over. Trying it again costs little.</summary>
    protected const int AbsenceSteps = 8;

    private const int MaxAge = 63;

    /// <summary>The last step that the held track has been through, in whole or in part.</summary>
    protected int Step;

    /// <summary>The address to which the track is on its way, or -1.</summary>
    protected int Successor = -1;

    private int _age;
    private int _offeredAge;
    private int _claimedStep = int.MinValue;

    protected HandoffProtocol(ProtocolContext context)
        : base(context, context.Config.Mixture.Components)
    {
    }

    public override bool IsEngaged => Tracker.IsFollowing;

    public override void HearSchedule(FrameHeader header, ScheduleMessage schedule, long nowMs)
    {
        if (IsEngaged && schedule.Count != 0 && header.Step >= Step)
        {
            if (header.Source == Successor)
            {
                Release();
            }
            else
            {
                Announce(nowMs);
            }
        }

        base.HearSchedule(header, schedule, nowMs);
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs) =>
        header.Kind == FrameKind.Claim ? TryTakeClaim(header, body, nowMs) : base.TryHandle(header, body, nowMs);

    public override bool TryRead(FrameHeader header, BitReader body)
    {
        if (header.Kind != FrameKind.Handoff)
        {
            return base.TryRead(header, body);
        }

        _offeredAge = body.Read(6);
        ReadPayload(body, header.Step);
        return Keeper.Offered.TryRead(body, header.Step) && Keeper.Offered.Step == header.Step;
    }

    public override void Accept(FrameHeader header, long nowMs)
    {
        if (header.Kind == FrameKind.Estimates)
        {
            base.Accept(header, nowMs);
        }
        else if (header.Kind == FrameKind.Handoff
            && (!IsEngaged || header.Step > Step || (header.Step == Step && _offeredAge >= _age)))
        {
            Release();
            Keeper.Kept.CopyFrom(Keeper.Offered);
            Step = header.Step;
            _age = _offeredAge;
            Inherit(nowMs);
        }
    }

    public override void TakeOutcome(bool delivered, long nowMs)
    {
        if (Successor < 0)
        {
            return;
        }

        if (delivered)
        {
            Release();
            return;
        }

        Keeper.Kept.Absent.Add(Successor, Step + AbsenceSteps);
        Successor = -1;
        KeepTrack(nowMs);
    }

    protected override void Found(int step, long nowMs)
    {
        Step = step;
        _age = Tracker.State == TrackState.Tracking ? 1 : 0;
        Rest();
    }

    protected override void Announce(long nowMs)
    {
        int step = Time.StepEndedBy(nowMs);
        if (step != _claimedStep && Successor < 0)
        {
            _claimedStep = step;
            Context.Link.Compose().Write(_age, 8);
            Context.Link.Send(FrameKind.Claim, FrameHeader.Everyone, step);
        }
    }

    /// <summary>Writes what goes with a hand-over, before its checkpoint.</summary>
    protected virtual void WritePayload(BitWriter bits)
    {
    }

    /// <summary>Reads that into working space.</summary>
    protected virtual void ReadPayload(BitReader bits, int step)
    {
    }

    /// <summary>The kept checkpoint is a track that has just been handed to this leader.</summary>
    protected abstract void Inherit(long nowMs);

    /// <summary>A hand-over has failed, and the track is still this leader's.</summary>
    protected abstract void KeepTrack(long nowMs);

    /// <summary>Orders the sensors for the next step, and waits for it.</summary>
    protected void Rest()
    {
        Estimate estimate = Tracker.Estimate;
        Keeper.Kept.Absent.Expire(Step);
        Selector.Choose(estimate.X + estimate.U, estimate.Y + estimate.V);
        int step = Time.StepEndedBy(Context.Clock.NowMs());
        Direct(step > Step ? step : Step, 1, 0);
        DueMs = Time.EndOf(Step + 1) + Time.GatherMs;
    }

    /// <summary>
    /// Coasts through any steps that were missed, and turns to the latest. False if the track does not survive that.
    /// </summary>
    protected bool TryCatchUp(long nowMs)
    {
        int step = Time.StepEndedBy(nowMs - Time.GatherMs);
        int missed = step - Step - 1;
        if (missed > 0)
        {
            Context.Health.Overruns += missed;
            int count = Readings.Count;
            bool hasAges = Readings.HasAges;
            Readings.Clear();
            for (int i = 0; i < missed && i <= Context.Config.CoastLimitSteps && Tracker.IsFollowing; i++)
            {
                Context.Step(Tracker, Readings);
            }

            Readings.Count = count;
            Readings.HasAges = hasAges;
        }

        Step = step;
        _age += _age < MaxAge ? 1 : 0;
        ReadingsOf(step);
        return Tracker.IsFollowing;
    }

    /// <summary>Sends the tracker's estimate for the step to the gateway.</summary>
    protected void Report(long nowMs)
    {
        Feed.Add(Step, Tracker, nowMs);
        Feed.Flush(nowMs);
    }

    /// <summary>Reports that the track is lost, and calls a search.</summary>
    protected void GiveUp(long nowMs)
    {
        Report(nowMs);
        Release();
        CallSearch(Step);
    }

    /// <summary>Sends the kept checkpoint, which has just been saved.</summary>
    protected void HandOver(int address)
    {
        BitWriter bits = Context.Arq.Compose();
        bits.Write(_age, 6);
        WritePayload(bits);
        Keeper.Kept.Write(bits, Step);
        Successor = address;
        DueMs = Timetable.Never;
        Context.Arq.SendWatched(FrameKind.Handoff, address, Step);
    }

    /// <summary>Stops holding the track.</summary>
    protected virtual void Release()
    {
        Tracker.Stop();
        Initiator.StandDown(Step + 2);
        Successor = -1;
        DueMs = Timetable.Never;
    }

    private bool TryTakeClaim(FrameHeader header, BitReader body, long nowMs)
    {
        int age = body.Read(8);
        if (!body.EndedCleanly() || age > MaxAge)
        {
            return false;
        }

        if (IsEngaged && Successor < 0)
        {
            if (age < _age || (age == _age && header.Source > Context.Address))
            {
                Announce(nowMs);
                return true;
            }

            Release();
            Context.Scheduler.Withdraw();
        }

        Initiator.StandDown(header.Step + 1);
        return true;
    }
}
