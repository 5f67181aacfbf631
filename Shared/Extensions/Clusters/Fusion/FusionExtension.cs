using NanoMote.Detectors;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Fusion;

/// <summary>How a leader summarises its cloud for the gateway.</summary>
internal enum SummaryKind
{
    Gaussian,
    Mixture,

    /// <summary>The particle of least cost under a cost-reference filter, and that cost.</summary>
    Best,
}

/// <summary>Gives a leader the protocols <c>fusion</c> and <c>tiers</c>, and holds their settings.</summary>
internal sealed class FusionExtension : Extension, IProtocolExtension
{
    public const int MaxEverySteps = 64;

    public SummaryKind Summary;

    /// <summary>Summaries and feedback are sent in one step of this many.</summary>
    public int EverySteps;

    public bool HasFeedback;

    /// <summary>Under <c>tiers</c>, the steps between a detector's heartbeats; otherwise 0.</summary>
    public int HeartbeatSteps;

    public bool Runs(ProtocolKind kind) => kind.Has(Ability.Fuses);

    public void VisitProtocol(ConfigVisitor io, LeaderConfig config, MoteConfig mote)
    {
        // The local filter takes a sensor's index in the cluster for its index in the table.
        Neighbourhood known = config.Neighbourhood;
        io.Open(ConfigSection.Clusters);
        io.Require(Cluster.SizeOf(known) == known.Sensors.Count);
        HeartbeatSteps = config.Protocol.Has(Ability.Detects)
            ? DetectorsExtension.VisitHeartbeatSteps(io, HeartbeatSteps, known)
            : io.Int(HeartbeatSteps, 0, 0);
        Summary = (SummaryKind)io.Choice((int)Summary, (int)SummaryKind.Best);
        EverySteps = io.Int(EverySteps, 1, MaxEverySteps);
        HasFeedback = io.Flag(HasFeedback);
    }

    public Protocol CreateProtocol(ProtocolContext context) =>
        context.IsGateway ? new FusionGateway(context, this) : new FusionLeader(context, this);
}
