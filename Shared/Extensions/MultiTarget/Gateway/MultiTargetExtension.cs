using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.MultiTarget;

/// <summary>Gives the gateway of <c>central</c> the filter <c>several</c>.</summary>
internal sealed class MultiTargetExtension : Extension
{
    public MultiTargetConfig Config = new();

    public override bool TryVisitFilter(ConfigVisitor io, LeaderConfig config)
    {
        if (config.Filter != FilterKind.Several)
        {
            return false;
        }

        Config.Visit(io);
        io.Require(config.Protocol.Has(Ability.CentralFilters) && config.Neighbourhood.Sensors.Count != 0);
        return true;
    }

    public override Protocol CreateGateway(ProtocolContext context) => new MultiTargetGateway(context, Config);
}
