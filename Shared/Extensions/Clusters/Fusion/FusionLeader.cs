using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Fusion;

/// <summary>
/// A leader under <c>fusion</c> or <c>tiers</c> (Vemula 7, 8.3.1). It filters its own cluster's readings, sends summaries
/// towards the gateway, and passes the gateway's feedback outwards.
/// </summary>
internal class FusionLeader : SteppedProtocol, IArqReceiver
{
    protected readonly SummaryMessage Summary;

    /// <summary>Null on a leader with no sensors.</summary>
    protected readonly LocalTrack? Local;

    /// <summary>On the gateway, the fused belief; elsewhere, the last feedback.</summary>
    protected readonly GaussianMixture Belief = new(1);

    protected readonly QuantizedMixture Feedback = new(1);

    private int _feedbackStep = -1;

    public FusionLeader(ProtocolContext context, FusionExtension settings)
        : base(context, context.Time.GatherMs)
    {
        Summary = new SummaryMessage(settings.Summary, context.Config.Mixture.Components);
        Local = context.Known.Sensors.Count == 0 ? null : new LocalTrack(context, settings);
    }

    public override bool IsEngaged => Local != null && Local.FilteredStep == Step - 1;

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        bool isOnTime = IsOnTime(step, nowMs);
        Context.Health.Late += isOnTime ? 0 : 1;
        Local?.Hear(sensorAddress, step, sample, isOnTime);
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs) =>
        header.Kind == FrameKind.Feedback && TryTakeFeedback(body, header.Step);

    public bool TryRead(FrameHeader header, BitReader body) => header.Kind == FrameKind.Summary && Summary.TryRead(body);

    public void Accept(FrameHeader header, long nowMs) => Take(header.Step);

    public override void Tick(long nowMs)
    {
        if (nowMs < DueMs)
        {
            return;
        }

        if (Local != null && Local.Step(Step, Summary))
        {
            Take(Step);
        }

        MoveOn(nowMs);
    }

    protected override void Open(int step) => Local?.Begin(step);

    /// <summary>Acts on the summary, which is this leader's or another's.</summary>
    protected virtual void Take(int step)
    {
        Summary.Write(Context.Arq.Compose());
        Context.Arq.SendUpstream(FrameKind.Summary, step);
    }

    /// <summary>Gives the belief to this leader's filter, and the feedback to any leaders further from the gateway.</summary>
    protected void Broadcast(int step)
    {
        Local?.Adopt(Belief.Components[0], step);
        if (Context.Known.LeaderHops[Context.Known.Self] < Context.Time.MaxHops)
        {
            Feedback.Write(Context.Link.Compose());
            Context.Link.Send(FrameKind.Feedback, FrameHeader.Everyone, step);
        }
    }

    private bool TryTakeFeedback(BitReader body, int step)
    {
        Feedback.Read(body);
        if (!body.EndedCleanly())
        {
            return false;
        }

        if (step > _feedbackStep && step <= Step && !Context.IsGateway)
        {
            _feedbackStep = step;
            Feedback.Expand(Belief);
            Broadcast(step);
        }

        return true;
    }
}
