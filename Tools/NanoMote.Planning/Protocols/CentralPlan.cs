using NanoMote.Leaders;

namespace NanoMote.Planning;

/// <summary>Plans <c>central</c>: the leaders relay readings up to the gateway, and its sensor schedules down.</summary>
internal sealed class CentralPlan() : ProtocolPlan(ProtocolKind.Central)
{
    public override NeighbourTable NeighboursOf(Field field, Node leader) => NeighbourTable.Central(field, leader);
}
