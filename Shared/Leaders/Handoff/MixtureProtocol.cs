using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// Protocol <c>mixture</c> (Hlinka). In each step the belief passes along a chain of leaders as a Gaussian mixture, and each adds
/// its own readings. The holder asks the leader of the sensor nearest its estimate to be next; that one refuses if it has
/// nothing near, and otherwise answers with its best reading, for the look-ahead. The last of a chain is first of the next.
/// </summary>
internal sealed class MixtureProtocol : HandoffProtocol
{
    // A candidate that answers none of so many queries is absent. The number is a choice, not derived.
    private const int QueryTries = 8;

    // With no proximity check a refusal means that the sensors are asleep, and those further off will be too.
    private const int MaxRefusalsUnchecked = 2;

    private readonly SequentialUpdate _update;
    private readonly ParticleFragments? _fragments;
    private readonly ReadingSet _next;
    private readonly int _proximity;

    // This step's chain, and that of a hand-off being read.
    private Chain _chain = new();
    private Chain _offered = new();

    // In this hop: the candidates that have refused, the queries to the present one, and the particles sent to it.
    private int _refusals;
    private int _tries;
    private int _sent;

    public MixtureProtocol(ProtocolContext context)
        : base(context)
    {
        MixtureConfig config = context.Config.Mixture;
        _update = new SequentialUpdate(Tracker, config.Proposal, config.Kernels);
        _fragments = config.PassesParticles ? new ParticleFragments(context.Config.Particles) : null;
        _next = new ReadingSet(1, context.Known.Sensors.Models[0]);
        _proximity = config.Proximity;
    }

    /// <summary>The chain must end by now, to leave its last leader time to schedule the next step.</summary>
    private long DeadlineMs => Time.EndOf(Step) + Time.ScheduleMs - Time.RetryMs;

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs) => header.Kind switch
    {
        FrameKind.Query => body.EndedCleanly() && Answer(header),
        FrameKind.Answer => TryTakeAnswer(header, body, nowMs),
        FrameKind.Alarm => body.EndedCleanly() && TakeAlarm(header),
        _ => base.TryHandle(header, body, nowMs),
    };

    /// <summary>A fragment is stored as it is read, since storing it twice does no harm.</summary>
    public override bool TryRead(FrameHeader header, BitReader body) => header.Kind == FrameKind.Fragment
        ? _fragments != null && _fragments.TryRead(body, header.Step)
        : base.TryRead(header, body);

    public override void TakeOutcome(bool delivered, long nowMs)
    {
        if (delivered && Phase == HandoffPhase.SendingParticles)
        {
            PassOn();
        }
        else
        {
            base.TakeOutcome(delivered, nowMs);
        }
    }

    protected override void Work(long nowMs)
    {
        if (Phase == HandoffPhase.Querying)
        {
            AskAgain(nowMs);
        }
        else if (IsEngaged && TryCatchUp(nowMs))
        {
            _chain.Clear();
            Tracker.Advance(Readings);
            Hop(null, nowMs);
        }
        else
        {
            DropTrack(nowMs);
        }
    }

    protected override void WritePayload(BitWriter bits) => _chain.Write(bits, Step);

    protected override void ReadPayload(BitReader bits, int step) => _offered.Read(bits, step);

    protected override void TakeOver(long nowMs)
    {
        Chain taken = _offered;
        _offered = _chain;
        _chain = taken;
        Tracker.Impart(Checkpointer.Kept.Memory);
        Checkpointer.Resume(_chain.Hops);
        if (HasReadingsOf(Step))
        {
            Hop(_fragments != null && _fragments.TryUnpack(Tracker.Filter, Step) ? null : Checkpointer.Belief, nowMs);
        }
        else
        {
            KeepTrack(nowMs);
        }
    }

    protected override void KeepTrack(long nowMs)
    {
        Tracker.RefreshEstimate();
        Report(Step, nowMs);
        AwaitNextStep();
    }

    /// <summary>
    /// A leader whose readings all contradict the belief may have heard clutter, so the chain asks one more, near it. If that
    /// one's do too, the belief is wrong.
    /// </summary>
    private void Hop(GaussianMixture? source, long nowMs)
    {
        Context.KeepOwn(Readings);
        int count = Readings.Count;
        _chain.Hops++;
        _refusals = 0;
        _chain.Visited.Add(Context.Address, Step);
        bool isFollowing = _update.Begin(Readings, source);
        Context.Tally?.Add(Readings.Items, isFollowing ? count : 0);
        Context.Restore(Readings, count);
        bool contradicts = count != 0 && _update.Outliers == count;
        if (!isFollowing || (contradicts && _chain.WasContradicted))
        {
            RaiseAlarm();
            return;
        }

        _chain.WasContradicted = count == 0 ? _chain.WasContradicted : contradicts;
        _chain.Used += contradicts ? 0 : count;
        if (contradicts)
        {
            _update.Guess.X = Readings.Items[0].X;
            _update.Guess.Y = Readings.Items[0].Y;
        }

        AskNext(nowMs);
    }

    /// <summary>Has the leaders around search at once. The loss is reported a little later, in case that finds nothing.</summary>
    private void RaiseAlarm()
    {
        Tracker.Abandon();
        Context.Link.Compose();
        Context.Link.Send(FrameKind.Alarm, FrameHeader.Everyone, Step);
        JoinSearch(Step);
        Phase = HandoffPhase.Alarmed;
        DueMs = DeadlineMs;
    }

    private bool TakeAlarm(FrameHeader header)
    {
        if (IsSending && header.Source == Successor)
        {
            Release();
        }

        if (!IsEngaged)
        {
            JoinSearch(header.Step);
        }

        return true;
    }

    private void JoinSearch(int step)
    {
        Initiator.NoteAlarm(step);
        if (HasReadingsOf(step) && Readings.Count != 0)
        {
            Initiator.NoteDetection(step);
        }
    }

    /// <summary>Asks the next candidate or, if there is none, no need or no time, ends the chain.</summary>
    private void AskNext(long nowMs)
    {
        bool goesOn = _chain.Used < Time.Slots && _chain.Hops < Chain.MaxHops && nowMs < DeadlineMs
            && _refusals < (_proximity == 0 ? MaxRefusalsUnchecked : Chain.MaxRefusals);
        int leader = goesOn ? Selector.NearestLeader(_update.Guess.X, _update.Guess.Y, _chain.Visited) : -1;
        if (leader < 0)
        {
            _next.Clear();
            _update.Finish(_next);
            KeepTrack(nowMs);
            return;
        }

        Phase = HandoffPhase.Querying;
        Successor = Context.Known.LeaderAddress[leader];
        _tries = 0;
        SendQuery();
    }

    private void AskAgain(long nowMs)
    {
        if (_tries == QueryTries)
        {
            Checkpointer.Kept.Absent.Add(Successor, Step + AbsenceSteps);
        }

        if (_tries == QueryTries || nowMs >= DeadlineMs)
        {
            AskNext(nowMs);
        }
        else
        {
            SendQuery();
        }
    }

    private void SendQuery()
    {
        _tries++;
        Context.Link.Compose();
        Context.Link.Send(FrameKind.Query, Successor, Step);
        DueMs = Context.Clock.NowMs() + Time.RetryMs;
    }

    private bool Answer(FrameHeader header)
    {
        Initiator.Suppress(header.Step + 1);
        Message.Count = 0;
        if (HasReadingsOf(header.Step))
        {
            Context.KeepOwn(Readings);
            Measurement? best = Readings.Nearest();
            if (best != null && (_proximity == 0 || best.Model.DistanceOf(best.Value, best.Gain) <= _proximity))
            {
                Context.AddTo(Message, best);
            }
        }

        BitWriter bits = Context.Link.Compose();
        if (Message.Count != 0)
        {
            Message.Write(bits, Context.Address);
        }

        Context.Link.Send(FrameKind.Answer, header.Source, header.Step);
        return true;
    }

    /// <summary>An empty answer is a refusal.</summary>
    private bool TryTakeAnswer(FrameHeader header, BitReader body, long nowMs)
    {
        bool accepts = !body.EndedCleanly();
        if (accepts && (!Message.TryRead(body, header.Source) || Message.Count != 1))
        {
            return false;
        }

        if (Phase != HandoffPhase.Querying || header.Source != Successor || header.Step != Step)
        {
            return true;
        }

        if (!accepts)
        {
            _refusals++;
            _chain.Visited.Add(Successor, Step);
            AskNext(nowMs);
            return true;
        }

        _next.Clear();
        Context.Offer(_next, Message.Sensors[0], Message.Samples[0]);
        _update.Finish(_next);
        _sent = 0;
        PassOn();
        return true;
    }

    /// <summary>Sends the next fragment, if whole clouds are passed and some is left, or else the hand-off.</summary>
    private void PassOn()
    {
        ParticleFilter filter = Tracker.Filter;
        if (_fragments != null && _sent != filter.Cloud.Count)
        {
            Phase = HandoffPhase.SendingParticles;
            DueMs = Timetable.Never;
            _sent = ParticleFragments.Write(Context.Arq.Compose(), filter, _sent);
            Context.Arq.SendWatched(FrameKind.Fragment, Successor, Step);
            return;
        }

        if (_update.IsExact)
        {
            Checkpointer.SaveBelief(Step, 0);
        }
        else
        {
            Checkpointer.Save(Step, 0, _update.IsRound);
        }

        HandOff(Successor);
    }
}
