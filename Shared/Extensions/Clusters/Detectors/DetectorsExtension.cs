using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Detectors;

/// <summary>Gives a leader the protocols <c>binary</c> and <c>counts</c>.</summary>
internal sealed class DetectorsExtension : Extension, IProtocolExtension
{
    private int _heartbeatSteps;

    /// <summary>Reads the steps between signs of life, for a leader whose sensors must all be detectors.</summary>
    public static int ReadHeartbeatSteps(ConfigReader reader, Neighbourhood known)
    {
        for (int i = 0; i < known.Sensors.Count; i++)
        {
            reader.Require(known.Sensors.Models[known.Sensors.Model[i]] is BinarySensor);
        }

        reader.Require(Cluster.SizeOf(known) <= Cluster.MaxSensors);
        return reader.Int(1, SensorConfig.MaxHeartbeatSteps);
    }

    public bool Runs(ProtocolKind kind) => kind.Has(Ability.Detects | Ability.GatewayAloneFilters);

    public void ReadProtocol(ConfigReader reader, LeaderConfig config, MoteConfig mote)
    {
        reader.Open(ConfigSection.Clusters);
        _heartbeatSteps = ReadHeartbeatSteps(reader, config.Neighbourhood);
    }

    public Protocol CreateProtocol(ProtocolContext context) =>
        !context.IsGateway ? new ClusterHead(context, _heartbeatSteps)
        : context.Config.Protocol == ProtocolKind.Counts ? new CountGateway(context, _heartbeatSteps)
        : new BinaryGateway(context, _heartbeatSteps);
}
