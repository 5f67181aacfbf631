using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Detectors;

/// <summary>Gives a leader the protocols <c>binary</c> and <c>counts</c>.</summary>
internal sealed class BinaryAddon : Addon, IProtocolAddon
{
    private int _lifeSteps;

    /// <summary>Reads the steps between signs of life, for a leader whose sensors must all be detectors.</summary>
    public static int ReadLifeSteps(ConfigReader reader, Neighbourhood known)
    {
        for (int i = 0; i < known.Sensors.Count; i++)
        {
            reader.Require(known.Sensors.Models[known.Sensors.Model[i]] is BinarySensor);
        }

        reader.Require(Cluster.SizeOf(known) <= Cluster.MostSensors);
        return reader.Int(1, SensorConfig.MostLifeSteps);
    }

    public bool Runs(ProtocolKind kind) => kind == ProtocolKind.Binary || kind == ProtocolKind.Counts;

    public void ReadProtocol(ConfigReader reader, LeaderConfig config, MoteConfig mote)
    {
        reader.Open(ConfigSection.Clusters);
        reader.Require(config.Protocol == ProtocolKind.Binary || config.Addon == null);
        _lifeSteps = ReadLifeSteps(reader, config.Neighbourhood);
    }

    public Protocol CreateProtocol(Station station) =>
        !station.IsGateway ? new ClusterHead(station, _lifeSteps)
        : station.Config.Protocol == ProtocolKind.Counts ? new CountGateway(station, _lifeSteps)
        : new BinaryGateway(station, _lifeSteps);
}
