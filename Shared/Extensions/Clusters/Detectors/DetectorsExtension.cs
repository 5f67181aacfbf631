using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Detectors;

/// <summary>Gives a leader the protocols <c>binary</c> and <c>counts</c>.</summary>
internal sealed class DetectorsExtension : Extension, IProtocolExtension
{
    public int HeartbeatSteps;

    /// <summary>Visits the steps between heartbeats, for a leader whose sensors must all be detectors.</summary>
    public static int VisitHeartbeatSteps(ConfigVisitor io, int steps, Neighbourhood known)
    {
        for (int i = 0; i < known.Sensors.Count; i++)
        {
            io.Require(known.Sensors.Models[known.Sensors.Model[i]] is BinarySensor);
        }

        io.Require(Cluster.SizeOf(known) <= Cluster.MaxSensors);
        return io.Int(steps, 1, SensorConfig.MaxHeartbeatSteps);
    }

    public bool Runs(ProtocolKind kind) => kind.Has(Ability.Detects | Ability.GatewayAloneFilters);

    public void VisitProtocol(ConfigVisitor io, LeaderConfig config, MoteConfig mote)
    {
        io.Open(ConfigSection.Clusters);
        HeartbeatSteps = VisitHeartbeatSteps(io, HeartbeatSteps, config.Neighbourhood);
    }

    public Protocol CreateProtocol(ProtocolContext context) =>
        !context.IsGateway ? new ClusterHead(context, HeartbeatSteps)
        : context.Config.Protocol == ProtocolKind.Counts ? new CountGateway(context, HeartbeatSteps)
        : new BinaryGateway(context, HeartbeatSteps);
}
