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
    private const int QueryTries = 8;

    // With no proximity check a refusal means that the sensors are asleep, and those further off will be too.
    private const int MaxRefusalsUnchecked = 2;

    private readonly SequentialUpdate _update;
    private readonly ParticleFragments? _fragments;
    private readonly ReadingSet _next;
    private readonly int _proximity;

    // This step's chain, and that of a hand-over being read.
    private readonly Chain _chain = new();
    private readonly Chain _offered = new();
    private int _refusals;

    // The leader that is being asked, or -1, and how often it has been.
    private int _asked = -1;
    private int _tries;

    // How many particles have gone to the heir, when whole clouds are passed; -1 when none are on their way.
    private int _sent = -1;

    public MixtureProtocol(ProtocolContext context)
        : base(context)
    {
        MixtureConfig config = context.Config.Mixture;
        _update = new SequentialUpdate(Tracker, config.Proposal, config.Kernels);
        _fragments = config.PassesParticles ? new ParticleFragments(context.Config.Particles) : null;
        _next = new ReadingSet(1, context.Known.Sensors.Models[0]);
        _proximity = config.Proximity;
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs) => header.Kind switch
    {
        FrameKind.Query => TryAnswer(header, body),
        FrameKind.Answer => TryTakeAnswer(header, body, nowMs),
        FrameKind.Alarm => TryTakeAlarm(header, body),
        _ => base.TryHandle(header, body, nowMs),
    };

    /// <summary>A fragment is stored as it is read, since storing it twice does no harm.</summary>
    public override bool TryRead(FrameHeader header, BitReader body) => header.Kind == FrameKind.Fragment
        ? _fragments != null && _fragments.TryRead(body, header.Step)
        : base.TryRead(header, body);

    public override void TakeOutcome(bool delivered, long nowMs)
    {
        if (delivered && _sent >= 0)
        {
            PassOn(Successor);
        }
        else
        {
            _sent = -1;
            base.TakeOutcome(delivered, nowMs);
        }
    }

    protected override void Work(long nowMs)
    {
        if (_asked >= 0)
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
            GiveUp(nowMs);
        }
    }

    protected override void WritePayload(BitWriter bits) => _chain.Write(bits, Step);

    protected override void ReadPayload(BitReader bits, int step) => _offered.Read(bits, step);

    protected override void Inherit(long nowMs)
    {
        _chain.CopyFrom(_offered);
        Tracker.Impart(Keeper.Kept.Memory);
        Keeper.Resume(_chain.Hops);
        if (HasReadingsOf(Step))
        {
            Hop(_fragments != null && _fragments.TryUnpack(Tracker.Filter, Step) ? null : Keeper.Belief, nowMs);
        }
        else
        {
            KeepTrack(nowMs);
        }
    }

    protected override void KeepTrack(long nowMs)
    {
        Tracker.RefreshEstimate();
        Report(nowMs);
        Rest();
    }

    protected override void Release()
    {
        _asked = _sent = -1;
        base.Release();
    }

    /// <summary>
    /// A leader whose readings all contradict the belief may have heard a ghost, so the chain asks one more, near it. If that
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
        if (!isFollowing || (contradicts && _chain.IsDoubted))
        {
            RaiseAlarm();
            return;
        }

        _chain.IsDoubted = count == 0 ? _chain.IsDoubted : contradicts;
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
        Rally(Step);
        DueMs = Time.EndOf(Step) + Time.ScheduleMs - Time.RetryMs;
    }

    private bool TryTakeAlarm(FrameHeader header, BitReader body)
    {
        if (body.EndedCleanly() && header.Source == Successor)
        {
            Release();
        }

        if (body.EndedCleanly() && !IsEngaged)
        {
            Rally(header.Step);
        }

        return body.EndedCleanly();
    }

    private void Rally(int step)
    {
        Initiator.Alarm(step);
        if (HasReadingsOf(step) && Readings.Count != 0)
        {
            Initiator.Notice(step);
        }
    }

    /// <summary>Asks the next candidate or, if there is none, no need or no time, ends the chain.</summary>
    private void AskNext(long nowMs)
    {
        _asked = -1;
        if (_chain.Used < Time.Slots && _chain.Hops < Chain.MaxHops
            && _refusals < (_proximity == 0 ? MaxRefusalsUnchecked : Chain.MaxRefusals)
            && nowMs < Time.EndOf(Step) + Time.ScheduleMs - Time.RetryMs)
        {
            int leader = Selector.NearestLeader(_update.Guess.X, _update.Guess.Y, _chain.Visited);
            _asked = leader < 0 ? -1 : Context.Known.LeaderAddress[leader];
        }

        _tries = 0;
        if (_asked >= 0)
        {
            AskAgain(nowMs);
            return;
        }

        _next.Clear();
        _update.Finish(_next);
        KeepTrack(nowMs);
    }

    private void AskAgain(long nowMs)
    {
        if (_tries++ == QueryTries)
        {
            Keeper.Kept.Absent.Add(_asked, Step + AbsenceSteps);
            AskNext(nowMs);
        }
        else if (_tries > 1 && nowMs >= Time.EndOf(Step) + Time.ScheduleMs - Time.RetryMs)
        {
            AskNext(nowMs);
        }
        else
        {
            Context.Link.Compose();
            Context.Link.Send(FrameKind.Query, _asked, Step);
            DueMs = Context.Clock.NowMs() + Time.RetryMs;
        }
    }

    private bool TryAnswer(FrameHeader header, BitReader body)
    {
        if (!body.EndedCleanly())
        {
            return false;
        }

        Initiator.StandDown(header.Step + 1);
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

        if (header.Source != _asked || header.Step != Step)
        {
            return true;
        }

        if (!accepts)
        {
            _refusals++;
            _chain.Visited.Add(_asked, Step);
            AskNext(nowMs);
            return true;
        }

        _next.Clear();
        Context.Offer(_next, Message.Sensors[0], Message.Samples[0]);
        _update.Finish(_next);
        _asked = -1;
        _sent = _fragments == null ? -1 : 0;
        PassOn(header.Source);
        return true;
    }

    /// <summary>Sends the next fragment of the cloud or, after the last, the hand-over.</summary>
    private void PassOn(int successor)
    {
        ParticleFilter filter = Tracker.Filter;
        if (_sent < 0 || _sent == filter.Cloud.Count)
        {
            _sent = -1;
            if (_update.IsExact)
            {
                Keeper.SaveBelief(Step, 0);
            }
            else
            {
                Keeper.Save(Step, 0, _update.IsRound);
            }

            HandOver(successor);
            return;
        }

        if (_sent == 0)
        {
            filter.Motion.ExposeVelocities(filter.Cloud);
        }

        Successor = successor;
        DueMs = Timetable.Never;
        _sent = ParticleFragments.Write(Context.Arq.Compose(), filter.Cloud, _sent);
        Context.Arq.SendWatched(FrameKind.Fragment, successor, Step);
    }
}
