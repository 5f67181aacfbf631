using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Swarm;

/// <summary>Makes a leader the gateway of a swarm.</summary>
internal sealed class SwarmExtension : Extension, IProtocolExtension
{
    private SwarmConfig? _config;

    public bool Runs(ProtocolKind kind) => kind == ProtocolKind.Swarm;

    public void ReadProtocol(ConfigReader reader, LeaderConfig config, MoteConfig mote)
    {
        _config = new SwarmConfig(reader, mote.Timetable);
        reader.Require(_config.Gateway == mote.Address);
    }

    public Protocol CreateProtocol(ProtocolContext context) => new SwarmGateway(context, _config!);
}
