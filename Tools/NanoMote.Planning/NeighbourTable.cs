namespace NanoMote.Planning;

/// <summary>The motes that one leader is told of, by address. Their number does not grow with the network.</summary>
/// <param name="Sensors">Its own, and their neighbours.</param>
/// <param name="Leaders">Itself, those sensors' leaders, and ways to the gateway.</param>
/// <param name="ReachM">It knows every sensor within this distance of it.</param>
internal sealed record NeighbourTable(IReadOnlyList<Node> Sensors, IReadOnlyList<Node> Leaders, double ReachM)
{
    // A table of this many sensors is cheap enough to hold whole, and the gateway's is never smaller.
    private const int SmallField = 128;
    private const int MaxUpstream = 3;

    /// <summary>In protocol <c>central</c> the gateway must know everyone, and a relay only its way there.</summary>
    public static NeighbourTable Central(Field field, Node leader) => leader == field.Gateway
        ? new(field.Sensors, field.Leaders, double.PositiveInfinity)
        : new([], ByAddress([leader, .. Upstream(field, leader)]), 0);

    public static NeighbourTable Distributed(Field field, Node leader)
    {
        int wanted = (4 * leader.Cluster.Count) + (12 * field.Deployment.Filter.ActiveSensors);
        wanted = leader == field.Gateway || field.Sensors.Count <= SmallField ? Math.Max(wanted, SmallField) : wanted;
        List<(Node Item, double DistanceM)> nearest = field.SensorIndex.Nearest(leader.X, leader.Y, wanted + 1);
        Node[] sensors = ByAddress([.. nearest.Take(wanted).Select(found => found.Item), .. leader.Cluster]);
        return new(
            sensors,
            ByAddress([leader, .. sensors.Select(sensor => sensor.Leader!), .. Upstream(field, leader)]),
            nearest.Count > wanted ? nearest[^1].DistanceM * 0.999 : double.PositiveInfinity);
    }

    /// <summary>How far around it the gateway knows every sensor and hears that sensor's leader.</summary>
    public static double GatewayReachM(Field field)
    {
        Node gateway = field.Gateway;
        NeighbourTable known = Distributed(field, gateway);
        return known.Sensors.Where(sensor => sensor.Leader!.DistanceTo(gateway.X, gateway.Y) > field.LinkM)
            .Select(sensor => sensor.DistanceTo(gateway.X, gateway.Y) * 0.999).Append(known.ReachM).Min();
    }

    private static IEnumerable<Node> Upstream(Field field, Node leader) =>
        field.LeaderIndex.Within(leader.X, leader.Y, field.LinkM).Where(other => other.Hops == leader.Hops - 1)
            .OrderBy(other => other.DistanceTo(leader.X, leader.Y)).Take(MaxUpstream);

    private static Node[] ByAddress(IEnumerable<Node> nodes) => [.. nodes.Distinct().OrderBy(node => node.Address)];
}
