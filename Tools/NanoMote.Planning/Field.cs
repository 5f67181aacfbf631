using NanoMote.Deployments;
using static NanoMote.Deployments.Wording;

namespace NanoMote.Planning;

/// <summary>
/// A deployment with every board in its place, each sensor given a leader, and each leader a way to the gateway.
/// </summary>
internal sealed class Field
{
    public Field(Deployment deployment, Random random)
    {
        Deployment = deployment;
        SensorSpecs = Layouts.Sensors(deployment, random);
        Sites = Place(deployment, SensorSpecs, random);
        Extent = deployment.Area.Including(Sites.Select(site => (site.X, site.Y)));
        Sensors = [.. Sites.Where(site => site.Sensor != null)];
        Leaders = [.. Sites.Where(site => site.IsLeader)];
        SensorIndex = new(Sensors, site => (site.X, site.Y));
        LeaderIndex = new(Leaders, site => (site.X, site.Y));
        Gateway = FindGateway();
        CountHops();
        JoinSensors();
    }

    public Deployment Deployment { get; }

    /// <summary>The deployment's sensors, or those that its layout drew.</summary>
    public IReadOnlyList<SensorSpec> SensorSpecs { get; }

    /// <summary>Every board, by address. Addresses rise with x.</summary>
    public IReadOnlyList<Site> Sites { get; }

    /// <summary>The box around the area and every board.</summary>
    public Area Extent { get; }

    public IReadOnlyList<Site> Sensors { get; }

    public IReadOnlyList<Site> Leaders { get; }

    public PointIndex<Site> SensorIndex { get; }

    public PointIndex<Site> LeaderIndex { get; }

    public Site Gateway { get; }

    /// <summary>The radio's range, less a hair so that rounding on the motes cannot break a planned link.</summary>
    public double LinkM => Deployment.Radio.RangeM * 0.9999;

    /// <summary>The board that the deployment names at a key. An unknown id is bad input.</summary>
    public Site Find(string id, string key) =>
        Sites.FirstOrDefault(site => MoteId.Key(site.Id) == MoteId.Key(id)) ?? throw InputException.AtKey(
            Deployment.Source, key,
            $"there is no mote {Quote(id)}. {Suggest(id, [.. Sites.Select(site => site.Id)])}");

    private static List<Site> Place(Deployment deployment, IReadOnlyList<SensorSpec> sensors, Random random)
    {
        Dictionary<string, Site> sites = sensors.ToDictionary(sensor => sensor.Id, sensor =>
        {
            string model = sensor.Model ?? deployment.Models.Keys.First();
            double heightM = Math.Abs((sensor.Z ?? deployment.Target.HeightM) - deployment.Target.HeightM);
            SiteSensor mounted = new(model, deployment.Models[model], sensor.Gain, heightM);
            return new Site(sensor.Id, sensor.X, sensor.Y) { Sensor = mounted };
        });
        foreach (LeaderSpec leader in Layouts.Leaders(deployment, sensors, random))
        {
            sites.TryAdd(leader.Id, new Site(leader.Id, leader.X, leader.Y));
            sites[leader.Id].IsLeader = true;
        }

        List<Site> sorted = [.. sites.Values.OrderBy(site => site.X).ThenBy(site => site.Y)];
        for (int address = 0; address < sorted.Count; address++)
        {
            sorted[address].Address = address;
        }

        return sorted;
    }

    private Site FindGateway()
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
        Queue<Site> reached = new([Gateway]);
        while (reached.TryDequeue(out Site? leader))
        {
            foreach (Site next in LeaderIndex.Within(leader.X, leader.Y, LinkM).Where(next => next.Hops < 0))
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
        foreach (Site sensor in Sensors.OrderBy(sensor => sensor.IsLeader ? -1 : NearestLeader(sensor).DistanceM))
        {
            (Site leader, double distanceM) = NearestLeader(sensor);
            if (distanceM > LinkM)
            {
                throw OutOfRange($"sensor {Quote(sensor.Id)} is {distanceM:0.#} m from the nearest leader, {Quote(leader.Id)}");
            }

            sensor.Leader = leader.Cluster.Count < capacity ? leader : NearestWithRoom(sensor, capacity);
            sensor.Leader.Cluster.Add(sensor);
        }
    }

    private (Site Leader, double DistanceM) NearestLeader(Site sensor) =>
        sensor.IsLeader ? (sensor, 0) : LeaderIndex.Nearest(sensor.X, sensor.Y, 1)[0];

    private Site NearestWithRoom(Site sensor, int capacity) =>
        LeaderIndex.Within(sensor.X, sensor.Y, LinkM).Where(leader => leader.Cluster.Count < capacity)
            .MinBy(leader => leader.DistanceTo(sensor.X, sensor.Y))
        ?? throw InputException.AtKey(Deployment.Source, "cluster_capacity", $"with {capacity} sensors to a leader, "
            + $"none in range of sensor {Quote(sensor.Id)} has room. Raise it, or add a leader.");

    private InputException OutOfRange(string problem) => InputException.AtKey(
        Deployment.Source, "radio.range_m",
        $"with a range of {Deployment.Radio.RangeM} m, {problem}. Add a leader or raise the range.");
}
