using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>From <see cref="Holding"/> on, the leader has the track. See docs/protocol-states.md.</summary>
internal enum HandoffPhase
{
    Idle,
    Alarmed,
    Holding,
    Querying,
    SendingParticles,
    HandingOff,
}

/// <summary>
/// What the protocols share in which one leader at a time holds the track, and hands it off as a checkpoint. A hand-off that
/// gets no ACK leaves the track where it was. If two leaders come to hold one, each claims it, and the older track stays.
/// </summary>
internal abstract class HandoffProtocol : DistributedProtocol
{
    /// <summary>For how many steps a leader that has not answered is passed over. Few, since a retry loses no readings.</summary>
    protected const int AbsenceSteps = 8;

    // A track's age in steps has six bits in a hand-off.
    private const int MaxAge = 63;

    protected HandoffPhase Phase;

    /// <summary>The last step that the held track has been through, in whole or in part.</summary>
    protected int Step;

    /// <summary>From <see cref="HandoffPhase.Querying"/> on, the address of the leader that is to have the track next.</summary>
    protected int Successor;

    private int _age;
    private int _offeredAge;
    private int _claimedStep = int.MinValue;

    protected HandoffProtocol(ProtocolContext context)
        : base(context, context.Config.Mixture.Components)
    {
    }

    public override bool IsEngaged => Phase >= HandoffPhase.Holding;

    /// <summary>Whether the track is on its way to the successor.</summary>
    protected bool IsSending => Phase >= HandoffPhase.SendingParticles;

    public override void HearSchedule(FrameHeader header, ScheduleMessage schedule, long nowMs)
    {
        if (IsEngaged && schedule.Count != 0 && header.Step >= Step)
        {
            if (IsSending && header.Source == Successor)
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
        return Checkpointer.Offered.TryRead(body, header.Step) && Checkpointer.Offered.Step == header.Step;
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
            AdoptOffered();
            Step = header.Step;
            _age = _offeredAge;
            TakeOver(nowMs);
        }
    }

    public override void TakeOutcome(bool delivered, long nowMs)
    {
        if (!IsSending)
        {
            return;
        }

        if (delivered)
        {
            Release();
            return;
        }

        Checkpointer.Kept.Absent.Add(Successor, Step + AbsenceSteps);
        KeepTrack(nowMs);
    }

    protected override void StartTrack(int step, long nowMs)
    {
        Step = step;
        _age = Tracker.State == TrackState.Tracking ? 1 : 0;
        AwaitNextStep();
    }

    protected override void Announce(long nowMs)
    {
        int step = Time.StepEndedBy(nowMs);
        if (step != _claimedStep && !IsSending)
        {
            _claimedStep = step;
            Context.Link.Compose().Write(_age, 8);
            Context.Link.Send(FrameKind.Claim, FrameHeader.Everyone, step);
        }
    }

    /// <summary>Writes the payload of a hand-off, which comes before its checkpoint.</summary>
    protected virtual void WritePayload(BitWriter bits)
    {
    }

    /// <summary>Reads a payload, which counts only if <see cref="TakeOver"/> follows.</summary>
    protected virtual void ReadPayload(BitReader bits, int step)
    {
    }

    /// <summary>The kept checkpoint is a track that has just been handed to this leader.</summary>
    protected abstract void TakeOver(long nowMs);

    /// <summary>A hand-off has failed, and the track is still this leader's.</summary>
    protected abstract void KeepTrack(long nowMs);

    /// <summary>Schedules the sensors for the next step, and waits for it.</summary>
    protected void AwaitNextStep()
    {
        Estimate estimate = Tracker.Estimate;
        Checkpointer.Kept.Absent.Expire(Step);
        Selector.Choose(estimate.X + estimate.U, estimate.Y + estimate.V);
        int step = Time.StepEndedBy(Context.Clock.NowMs());
        ScheduleSensors(step > Step ? step : Step, 1, 0);
        Phase = HandoffPhase.Holding;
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

    /// <summary>Reports that the track is lost, and calls a search.</summary>
    protected void DropTrack(long nowMs)
    {
        Report(Step, nowMs);
        Release();
        CallSearch(Step);
    }

    /// <summary>Sends the kept checkpoint, which has just been saved.</summary>
    protected void HandOff(int address)
    {
        BitWriter bits = Context.Arq.Compose();
        bits.Write(_age, 6);
        WritePayload(bits);
        Checkpointer.Kept.Write(bits, Step);
        Phase = HandoffPhase.HandingOff;
        Successor = address;
        DueMs = Timetable.Never;
        Context.Arq.SendWatched(FrameKind.Handoff, address, Step);
    }

    /// <summary>Stops holding the track.</summary>
    protected void Release()
    {
        Tracker.Stop();
        Initiator.Suppress(Step + 2);
        Phase = HandoffPhase.Idle;
        DueMs = Timetable.Never;
    }

    private bool TryTakeClaim(FrameHeader header, BitReader body, long nowMs)
    {
        int age = body.Read(8);
        if (!body.EndedCleanly() || age > MaxAge)
        {
            return false;
        }

        if (IsEngaged && !IsSending)
        {
            if (age < _age || (age == _age && header.Source > Context.Address))
            {
                Announce(nowMs);
                return true;
            }

            Release();
            Context.Scheduler.Withdraw();
        }

        Initiator.Suppress(header.Step + 1);
        return true;
    }
}
