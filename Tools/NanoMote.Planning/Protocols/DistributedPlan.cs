using NanoMote.Leaders;

namespace NanoMote.Planning;

/// <summary>Plans the protocols in which the leaders near the target filter, and schedule the sensors.</summary>
internal sealed class DistributedPlan(ProtocolKind kind) : ProtocolPlan(kind)
{
    public override NeighbourTable NeighboursOf(Field field, Node leader) => NeighbourTable.Distributed(field, leader);

    public override IReadOnlyList<Node> Starters(Field field) =>
        field.Deployment.Target.Start is { } start ? [field.SensorIndex.Nearest(start.X, start.Y, 1)[0].Item.Leader!] : [];
}
