using NanoMote.Coding;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Detectors;

/// <summary>
/// A leader under <c>binary</c> or <c>counts</c>. It reports for its cluster when a sensor detects, when one dies or comes back,
/// and now and then as its own heartbeat. It also relays other leaders' reports.
/// </summary>
internal class ClusterHead : SteppedProtocol, IArqReceiver
{
    protected readonly Cluster Cluster;
    protected readonly DetectionsMessage Message;

    private int _lastCount;
    private int _lastDeadCount;

    public ClusterHead(ProtocolContext context, int heartbeatSteps)
        : base(context, context.IsGateway ? context.Time.FilterMs : context.Time.GatherMs)
    {
        Cluster = new Cluster(context.Known, heartbeatSteps);
        Message = new DetectionsMessage(context.Config.Protocol == ProtocolKind.Counts);
    }

    public override bool IsEngaged => _lastCount != 0;

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        bool isOnTime = IsOnTime(step, nowMs);
        Context.Health.Late += isOnTime ? 0 : 1;
        Cluster.Hear(sensorAddress, step, Sample.Value(sample) != 0);
    }

    public bool TryRead(FrameHeader header, BitReader body) =>
        header.Kind == FrameKind.Detections && Message.TryRead(body) && IsPlausible();

    public void Accept(FrameHeader header, long nowMs) => Take(header.Step);

    public override void Tick(long nowMs)
    {
        Message.Fill(Context.Address, Cluster, Step);
        _lastCount = Message.Count;
        if (Message.Size != 0 && (_lastCount != 0 || Message.DeadCount != _lastDeadCount
            || (Step + Context.Address) % Cluster.HeartbeatSteps == 0))
        {
            _lastDeadCount = Message.DeadCount;
            Take(Step);
        }

        Close();
        MoveOn(nowMs);
    }

    protected override void Open(int step) => Cluster.Begin(step);

    /// <summary>Whether the message that has been read fits what this leader knows of the field.</summary>
    protected virtual bool IsPlausible() => Message.Size != 0;

    /// <summary>Acts on the message, which is this leader's or another's.</summary>
    protected virtual void Take(int step)
    {
        Message.Write(Context.Arq.Compose());
        Context.Arq.SendUpstream(FrameKind.Detections, step);
    }

    /// <summary>The step's reports are all in.</summary>
    protected virtual void Close()
    {
    }
}
