using NanoMote.Coding;
using NanoMote.Leaders;

namespace NanoMote.Planning;

/// <summary>Plans <c>central</c>: the leaders relay readings up to the gateway, and its orders down.</summary>
internal sealed class CentralPlan() : ProtocolPlan(ProtocolKind.Central)
{
    public override bool IsGathered => true;

    public override int MostHops => RouteMessage.MostHops;

    public override Acquaintance AcquaintanceOf(Field field, Site leader) => Acquaintance.Central(field, leader);
}
