using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Swarm;

/// <summary>Makes a leader the gateway of a swarm.</summary>
internal sealed class SwarmExtension : Extension, IProtocolExtension
{
    public SwarmConfig Config = new();

    public bool Runs(ProtocolKind kind) => kind == ProtocolKind.Swarm;

    public void VisitProtocol(ConfigVisitor io, LeaderConfig config, MoteConfig mote)
    {
        Config.Visit(io, mote.Timetable);
        io.Require(Config.Gateway == mote.Address);
    }

    public Protocol CreateProtocol(ProtocolContext context) => new SwarmGateway(context, Config);
}
