using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;
using static NanoMote.Planning.ConfigWriter;

namespace NanoMote.Planning;

/// <summary>Writes what each mote of a planned network is told.</summary>
internal sealed class MoteConfigurations
{
    private const int MinCoastLimitSteps = 3;
    private const int MaxSensorPeers = 8;
    private const int MaxLeaderPeers = 64;

    private readonly NetworkPlan _plan;
    private readonly string[] _modelNames;
    private readonly double[] _reachM;
    private readonly TimeConfig[] _times;
    private readonly double _gatewayReachM;
    private readonly HashSet<Node> _starters;
    private readonly long[] _motion;
    private readonly long[]? _start;
    private readonly long[] _filter;
    private readonly Action<ConfigWriter, Node>? _putProtocol;
    private readonly int _seed;

    /// <param name="plan">The network.</param>
    /// <param name="random">Its second draw is the filters' seed.</param>
    public MoteConfigurations(NetworkPlan plan, Random random)
    {
        _plan = plan;
        _times = TimePlan.For(Field, Timetable);
        _modelNames = [.. Deployment.Models.Keys];
        _motion = MotionPlan.Model(Deployment, Scale);
        _reachM = WatchReach.For(Field, Protocol.Has(Ability.Fuses));
        _gatewayReachM = NeighbourTable.GatewayReachM(Field);
        _starters = [.. Protocol.Starters(Field)];
        random.Next(1 << 16);
        _seed = random.Next();
        FilterChoice filter = Choices.Filter(Deployment);
        _filter = [(int)filter.Kind, .. filter.Settings(plan)];
        _putProtocol = Protocol.OwnSections(plan);

        // The spread of the starting velocity is the motion model's, so that is first built as a leader builds it.
        _start = Deployment.Target.Start == null ? null : MotionPlan.Start(Deployment, Scale, Load(Field.Gateway).Leader!.Motion);
    }

    private Field Field => _plan.Field;

    private Deployment Deployment => Field.Deployment;

    private FieldScale Scale => _plan.Scale;

    private Timetable Timetable => _plan.Timetable;

    private ProtocolPlan Protocol => _plan.Protocol;

    /// <summary>
    /// A mote's configuration file. <see cref="MoteFile"/> and <see cref="LeaderFile"/> read the values in this order.
    /// </summary>
    public byte[] Of(Node node)
    {
        ConfigWriter file = new ConfigWriter()
            .PutIdentity(node.Id, _plan.RoleOf(node), _plan.Secrets.Key).PutHardware(_plan.Boards[node.Address].Hardware);
        PutNetwork(file, node);
        if (node.Sensor != null)
        {
            PutSensor(file, node, node.Sensor);
        }

        if (node.IsLeader)
        {
            PutLeader(file, node);
        }

        _plan.Locating?.Put(file, node);
        _putProtocol?.Invoke(file, node);
        return file.Finish();
    }

    /// <summary>Reads a mote's file as the mote would.</summary>
    public LoadedMote Load(Node node)
    {
        LoadedMote mote = new(Of(node));
        return mote.Problem is not { } problem ? mote : throw new InputException(
            $"{Deployment.Source}: mote {Wording.Quote(node.Id)} would refuse its configuration: {problem}. "
            + "Use a less extreme value in that part of the deployment.");
    }

    private void PutNetwork(ConfigWriter file, Node node)
    {
        Timetable table = Timetable;
        file.Open(ConfigSection.Timetable)
            .Put(table.StepMs, table.SlotMs, table.Slots, table.GatherMs, table.FilterMs, table.ScheduleMs, table.ListenMs)
            .Put(table.RetryMs, table.CodingMs, table.RepairMs, table.VectorSteps, table.MaxHops)
            .Put(table.WatchSteps, table.FreshSteps);
        int heard = Field.LeaderIndex.Within(node.X, node.Y, Deployment.Radio.RangeM).Count;
        int peers = node.IsLeader ? Math.Min(heard + node.Cluster.Count, MaxLeaderPeers) : Math.Min(heard, MaxSensorPeers);
        TimeConfig time = _times[node.Address];
        file.Open(ConfigSection.Network).Put(_plan.Secrets.Network, node.Address, peers)
            .Put(time.Depth, time.Source, Flag(time.Answers), time.SyncSteps, time.HearMs, time.SendMs, time.LatencyUs)
            .Put(StepsIn(Deployment.Monitor.HealthEveryS));
    }

    private int StepsIn(double timeS) => (int)Math.Ceiling(Math.Round(timeS / Deployment.StepS, 6));

    private void PutSensor(ConfigWriter file, Node node, NodeSensor sensor)
    {
        SensorPlan plan = _plan.PlanOf(sensor);
        (double min, double max) = plan.Near(_reachM[node.Address], sensor.Gain);
        BoardPlan board = _plan.Boards[node.Address];
        int batchSteps = Deployment.Exchange.Batch && !node.IsLeader ? Timetable.VectorSteps : 1;
        file.Open(ConfigSection.Sensor)
            .Put(node.Leader!.Address, plan.Quantum, plan.OutlierLimit, plan.Counts(min), plan.Counts(max))
            .Put(board.LeadMs, board.LateMs, batchSteps)
            .Put(Protocol.SensorSettings(Deployment, node));
    }

    private void PutLeader(ConfigWriter file, Node node)
    {
        int coastLimit =
            (int)Math.Clamp(Math.Ceiling(Deployment.Filter.LostAfterS / Deployment.StepS), MinCoastLimitSteps, 1 << 20);
        Area area = Deployment.Area;
        file.Open(ConfigSection.Leader).Put((int)Protocol.Kind, Deployment.Filter.Particles, coastLimit, _seed)
            .Put(Scale.X(Field.Gateway.X), Scale.Y(Field.Gateway.Y), Scale.Length(_gatewayReachM))
            .Put(Scale.X(area.MinX), Scale.Y(area.MinY), Scale.X(area.MaxX), Scale.Y(area.MaxY))
            .Put(Flag(Deployment.Monitor.ForwardReadings), StepsIn(Deployment.Monitor.CheckpointEveryS))
            .Put(node == Field.Gateway ? FieldDigest.Of(Field, Scale) : 0);
        file.Open(ConfigSection.Motion).Put(_motion);
        file.Open(ConfigSection.Models).Put(_modelNames.Length);
        foreach (SensorPlan model in _modelNames.Select(_plan.PlanOf))
        {
            file.Put((int)model.Kind, model.Quantum).Put(model.Values);
        }

        PutNeighbourhood(file, node, Protocol.NeighboursOf(Field, node));
        if (_start != null && _starters.Contains(node))
        {
            file.Open(ConfigSection.Start).Put(_start);
        }

        ExchangeSpec exchange = Deployment.Exchange;
        file.Open(ConfigSection.Exchange)
            .Put(exchange.Bins, Flag(exchange.Quantizer == "lloyd-max"), (int)Math.Round(exchange.WidestBin * 256))
            .Put(Flag(exchange.Batch));
        MixtureSpec mixture = Deployment.Mixture;
        file.Open(ConfigSection.Mixture)
            .Put(mixture.Components, Choice(MixtureSpec.Proposals, mixture.Proposal))
            .Put(mixture.Kernels ?? Deployment.Filter.Particles)
            .Put(mixture.ProximityM is { } nearM ? Math.Max(Scale.Length(nearM), 1) : 0, Flag(mixture.PassParticles));

        // A leader that only relays is told of no filter, so that the plain image serves for it.
        if (_filter is not [(int)FilterKind.Standard] && (!Protocol.Has(Ability.GatewayAloneFilters) || node == Field.Gateway))
        {
            file.Open(ConfigSection.Filter).Put(_filter);
        }
    }

    private void PutNeighbourhood(ConfigWriter file, Node self, NeighbourTable neighbours)
    {
        (IReadOnlyList<Node> sensors, IReadOnlyList<Node> leaders, double reachM) = neighbours;
        bool areAlike = _modelNames.Length == 1
            && sensors.All(node => node.Sensor is { Gain: 0, HeightM: 0 } sensor && _plan.PlanOf(sensor).Gain(0) == 0);
        file.Open(ConfigSection.Neighbourhood).Put(Flag(areAlike), sensors.Count, leaders.Count)
            .Put(Scale.Length((Field.LinkM + Deployment.Radio.RangeM) / 2) + 2, Scale.Length(reachM))
            .Put(Scale.Length(self.Cluster.Select(sensor => sensor.DistanceTo(self.X, self.Y)).DefaultIfEmpty().Max()));
        for (int i = 0; i < leaders.Count; i++)
        {
            PutPlace(file, leaders, i).Put(leaders[i].Hops);
        }

        int[] leaderAddresses = [.. leaders.Select(leader => leader.Address)];
        for (int i = 0; i < sensors.Count; i++)
        {
            NodeSensor sensor = sensors[i].Sensor!;
            PutPlace(file, sensors, i).Put(Neighbourhood.Find(leaderAddresses, sensors[i].Leader!.Address));
            if (!areAlike)
            {
                file.Put(Scale.Length(sensor.HeightM), Array.IndexOf(_modelNames, sensor.ModelName))
                    .Put(_plan.PlanOf(sensor).Gain(sensor.Gain));
            }
        }
    }

    /// <summary>The address and x are written as the rise from the row before.</summary>
    private ConfigWriter PutPlace(ConfigWriter file, IReadOnlyList<Node> nodes, int row)
    {
        (int lastAddress, int lastX) = row == 0 ? (0, 0) : (nodes[row - 1].Address, Scale.X(nodes[row - 1].X));
        return file.Put(nodes[row].Address - lastAddress, Scale.X(nodes[row].X) - lastX, Scale.Y(nodes[row].Y));
    }
}
