using NanoMote.Deployments;
using static NanoMote.Deployments.Wording;

namespace NanoMote.Planning;

/// <summary>
/// A deployment with every board positioned, each sensor given a leader, and each leader a way to the gateway.
/// </summary>
internal sealed class Field
{
    public Field(Deployment deployment, Random random)
    {
        Deployment = deployment;
        SensorSpecs = Layouts.Sensors(deployment, random);
        Nodes = Place(deployment, SensorSpecs, random);
        Extent = deployment.Area.Including(Nodes.Select(node => (node.X, node.Y)));
        Sensors = [.. Nodes.Where(node => node.Sensor != null)];
        Leaders = [.. Nodes.Where(node => node.IsLeader)];
        SensorIndex = new(Sensors, node => (node.X, node.Y));
        LeaderIndex = new(Leaders, node => (node.X, node.Y));
        Gateway = FindGateway();
        CountHops();
        JoinSensors();
    }

    public Deployment Deployment { get; }

    /// <summary>The deployment's sensors, or those that its layout drew.</summary>
    public IReadOnlyList<SensorSpec> SensorSpecs { get; }

    /// <summary>Every board, by address. Addresses rise with x.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>The box around the area and every board.</summary>
    public Area Extent { get; }

    public IReadOnlyList<Node> Sensors { get; }

    public IReadOnlyList<Node> Leaders { get; }

    public PointIndex<Node> SensorIndex { get; }

    public PointIndex<Node> LeaderIndex { get; }

    public Node Gateway { get; }

    /// <summary>The radio's range, less a hair so that rounding on the motes cannot break a planned link.</summary>
    public double LinkM => Deployment.Radio.RangeM * 0.9999;

    /// <summary>The board that the deployment names at a key. An unknown id is bad input.</summary>
    public Node Find(string id, string key) =>
        Nodes.FirstOrDefault(node => MoteId.Key(node.Id) == MoteId.Key(id)) ?? throw InputException.AtKey(
            Deployment.Source, key,
            $"there is no mote {Quote(id)}. {Suggest(id, [.. Nodes.Select(node => node.Id)])}");

    private static List<Node> Place(Deployment deployment, IReadOnlyList<SensorSpec> sensors, Random random)
    {
        Dictionary<string, Node> nodes = sensors.ToDictionary(sensor => sensor.Id, sensor =>
        {
            string model = sensor.Model ?? deployment.Models.Keys.First();
            double heightM = Math.Abs((sensor.Z ?? deployment.Target.HeightM) - deployment.Target.HeightM);
            NodeSensor mounted = new(model, deployment.Models[model], sensor.Gain, heightM);
            return new Node(sensor.Id, sensor.X, sensor.Y) { Sensor = mounted };
        });
        foreach (LeaderSpec leader in Layouts.Leaders(deployment, sensors, random))
        {
            nodes.TryAdd(leader.Id, new Node(leader.Id, leader.X, leader.Y));
            nodes[leader.Id].IsLeader = true;
        }

        List<Node> sorted = [.. nodes.Values.OrderBy(node => node.X).ThenBy(node => node.Y)];
        for (int address = 0; address < sorted.Count; address++)
        {
            sorted[address].Address = address;
        }

        return sorted;
    }

    private Node FindGateway()
    {
        if (Deployment.Gateway == null)
        {
            (double x, double y) = Deployment.Area.At(0.5, 0.5);
            return LeaderIndex.Nearest(x, y, 1)[0].Item;
        }

        return Leaders.FirstOrDefault(leader => leader.Id == Deployment.Gateway) ?? throw InputException.AtKey(
            Deployment.Source, "gateway",
            $"no leader is called {Quote(Deployment.Gateway)}. Name one, such as {Quote(Leaders[0].Id)}.");
    }

    private void CountHops()
    {
        Gateway.Hops = 0;
        Queue<Node> reached = new([Gateway]);
        while (reached.TryDequeue(out Node? leader))
        {
            foreach (Node next in LeaderIndex.Within(leader.X, leader.Y, LinkM).Where(next => next.Hops < 0))
            {
                next.Hops = leader.Hops + 1;
                reached.Enqueue(next);
            }
        }

        if (Leaders.FirstOrDefault(leader => leader.Hops < 0) is { } stranded)
        {
            throw OutOfRange($"no chain of leaders joins leader {Quote(stranded.Id)} to the gateway {Quote(Gateway.Id)}");
        }
    }

    /// <summary>Each sensor joins the nearest leader that has room. Those nearest to a leader choose first.</summary>
    private void JoinSensors()
    {
        int capacity = Deployment.ClusterCapacity ?? int.MaxValue;
        foreach (Node sensor in Sensors.OrderBy(sensor => sensor.IsLeader ? -1 : NearestLeader(sensor).DistanceM))
        {
            (Node leader, double distanceM) = NearestLeader(sensor);
            if (distanceM > LinkM)
            {
                throw OutOfRange($"sensor {Quote(sensor.Id)} is {distanceM:0.#} m from the nearest leader, {Quote(leader.Id)}");
            }

            sensor.Leader = leader.Cluster.Count < capacity ? leader : NearestWithRoom(sensor, capacity);
            sensor.Leader.Cluster.Add(sensor);
        }
    }

    private (Node Leader, double DistanceM) NearestLeader(Node sensor) =>
        sensor.IsLeader ? (sensor, 0) : LeaderIndex.Nearest(sensor.X, sensor.Y, 1)[0];

    private Node NearestWithRoom(Node sensor, int capacity) =>
        LeaderIndex.Within(sensor.X, sensor.Y, LinkM).Where(leader => leader.Cluster.Count < capacity)
            .MinBy(leader => leader.DistanceTo(sensor.X, sensor.Y))
        ?? throw InputException.AtKey(Deployment.Source, "cluster_capacity", $"with {capacity} sensors to a leader, "
            + $"none in range of sensor {Quote(sensor.Id)} has room. Raise it, or add a leader.");

    private InputException OutOfRange(string problem) => InputException.AtKey(
        Deployment.Source, "radio.range_m",
        $"with a range of {Deployment.Radio.RangeM} m, {problem}. Add a leader or raise the range.");
}
