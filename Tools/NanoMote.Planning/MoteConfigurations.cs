using System.Text;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Swarm;

namespace NanoMote.Planning;

/// <summary>Writes each mote's configuration, working out the values that <see cref="Planning.Settings"/> cannot copy.</summary>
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
    private readonly MotionConfig _motion;
    private readonly MotionModel _motionModel;
    private readonly FilterChoice _filter;
    private readonly Func<Node, Extension>? _protocolExtension;
    private readonly int _seed;
    private readonly byte[]?[] _files;

    /// <param name="plan">The network.</param>
    /// <param name="random">Its second draw is the filters' seed.</param>
    public MoteConfigurations(NetworkPlan plan, Random random)
    {
        _plan = plan;
        _files = new byte[plan.Field.Nodes.Count][];
        _times = TimePlan.For(Field, Timetable);
        _modelNames = [.. Deployment.Models.Keys];
        _motion = MotionPlan.Model(Deployment, Scale);
        _motionModel = _motion.Create();
        _reachM = WatchReach.For(Field, Protocol.Has(Ability.Fuses));
        _gatewayReachM = NeighbourTable.GatewayReachM(Field);
        _starters = [.. Protocol.Starters(Field)];
        random.Next(1 << 16);
        _seed = random.Next();
        _filter = Choices.Filter(Deployment);
        _protocolExtension = Protocol.ExtensionFor(plan);

        // A filter that does not suit the field is refused now, and not when the first mote is built.
        _filter.Extension(plan, LeaderConfigOf(Field.Gateway));
    }

    private Field Field => _plan.Field;

    private Deployment Deployment => Field.Deployment;

    private FieldScale Scale => _plan.Scale;

    private Timetable Timetable => _plan.Timetable;

    private ProtocolPlan Protocol => _plan.Protocol;

    private Settings Settings => _plan.Settings;

    /// <summary>
    /// A mote's configuration file. It is written only once: writing runs mote code, which <c>cost</c> would count at a reboot.
    /// </summary>
    public byte[] Of(Node node) => [.. _files[node.Address] ??= Write(node)];

    /// <summary>Reads a mote's file as the mote would.</summary>
    public LoadedMote Load(Node node)
    {
        LoadedMote mote = new(Of(node));
        return mote.Problem is not { } problem ? mote : throw new InputException(
            $"{Deployment.Source}: mote {Wording.Quote(node.Id)} would refuse its configuration: {problem}. "
            + "Use a less extreme value in that part of the deployment.");
    }

    private byte[] Write(Node node)
    {
        ConfigWriter writer = new();
        MoteConfig mote = MoteConfigOf(node);
        new MoteFile
        {
            Id = Encoding.UTF8.GetBytes(node.Id),
            Role = _plan.RoleOf(node),
            Key = _plan.Secrets.Key,
            Hardware = _plan.Boards[node.Address].Hardware,
            Mote = mote,
        }.Visit(writer);
        _plan.Locating?.FileOf(node, Settings).Visit(writer);
        Extension? protocol = _protocolExtension?.Invoke(node);
        if (node.IsLeader)
        {
            LeaderConfig leader = LeaderConfigOf(node);
            Extension?[] extensions = [_filter.Extension(_plan, leader), protocol];
            SensorModelConfig[] models = [.. _modelNames.Select(name => _plan.PlanOf(name).Model)];
            LeaderFile.Visit(writer, mote, leader, models, _motion, [.. extensions.OfType<Extension>()]);
        }
        else if (protocol is SwarmExtension swarm)
        {
            swarm.Config.Visit(writer, Timetable);
        }

        return writer.Finish();
    }

    private MoteConfig MoteConfigOf(Node node)
    {
        int heard = Field.LeaderIndex.Within(node.X, node.Y, Deployment.Radio.RangeM).Count;
        return Settings.Fill(new MoteConfig(Timetable, _times[node.Address])
        {
            Network = _plan.Secrets.Network,
            Address = node.Address,
            Peers = node.IsLeader ? Math.Min(heard + node.Cluster.Count, MaxLeaderPeers) : Math.Min(heard, MaxSensorPeers),
            Sensor = node.Sensor is { } sensor ? SensorConfigOf(node, sensor) : null,
        });
    }

    private SensorConfig SensorConfigOf(Node node, NodeSensor sensor)
    {
        SensorPlan plan = _plan.PlanOf(sensor);
        (double min, double max) = plan.Near(_reachM[node.Address], sensor.Gain);
        int heartbeatSteps = Protocol.HeartbeatSteps(Deployment);
        return Settings.Fill(new SensorConfig
        {
            Leader = node.Leader!.Address,
            Quantum = plan.Quantum,
            OutlierLimit = plan.OutlierLimit,
            NearMin = plan.Counts(min),
            NearMax = plan.Counts(max),
            LeadMs = _plan.Boards[node.Address].LeadMs,
            LateMs = _plan.Boards[node.Address].LateMs,
            BatchSteps = Deployment.Exchange.Batch && !node.IsLeader ? Timetable.VectorSteps : 1,
            IsAlwaysOn = heartbeatSteps != 0 || (node.IsLeader && Protocol.Has(Ability.LeadersAlwaysMeasure)),
            HeartbeatSteps = heartbeatSteps,
        });
    }

    private LeaderConfig LeaderConfigOf(Node node)
    {
        Area area = Deployment.Area;
        MixtureSpec mixture = Deployment.Mixture;
        LeaderConfig config = new(NeighbourhoodOf(node), _motionModel)
        {
            Protocol = Protocol.Kind,

            // A leader that only relays is told of no filter, so that the plain image serves for it.
            Filter = node == Field.Gateway || !Protocol.Has(Ability.GatewayAloneFilters) ? _filter.Kind : FilterKind.Standard,
            CoastLimitSteps =
                (int)Math.Clamp(Math.Ceiling(Deployment.Filter.LostAfterS / Deployment.StepS), MinCoastLimitSteps, 1 << 20),
            Seed = _seed,
            GatewayX = Scale.X(Field.Gateway.X),
            GatewayY = Scale.Y(Field.Gateway.Y),
            GatewayReach = Scale.Length(_gatewayReachM),
            Area = { MinX = Scale.X(area.MinX), MinY = Scale.Y(area.MinY), MaxX = Scale.X(area.MaxX), MaxY = Scale.Y(area.MaxY) },
            FieldDigest = node == Field.Gateway ? FieldDigest.Of(Field, Scale) : 0,
            Start = _starters.Contains(node) ? MotionPlan.Start(Deployment, Scale, _motionModel) : null,
        };
        config.Mixture.Kernels = mixture.Kernels ?? Deployment.Filter.Particles;
        config.Mixture.Proximity = mixture.ProximityM is { } nearM ? Math.Max(Scale.Length(nearM), 1) : 0;
        Settings.Fill(config.Exchange);
        Settings.Fill(config.Mixture);
        return Settings.Fill(config);
    }

    private Neighbourhood NeighbourhoodOf(Node self)
    {
        (IReadOnlyList<Node> sensors, IReadOnlyList<Node> leaders, double reachM) = Protocol.NeighboursOf(Field, self);
        bool areAlike = _modelNames.Length == 1
            && sensors.All(node => node.Sensor is { Gain: 0, HeightM: 0 } sensor && _plan.PlanOf(sensor).Gain(0) == 0);
        SensorTable table = new(new SensorModel[_modelNames.Length], sensors.Count, areAlike);
        Neighbourhood known = new(table, leaders.Count)
        {
            RadioRange = Scale.Length((Field.LinkM + Deployment.Radio.RangeM) / 2) + 2,
            SensorReach = Scale.Length(reachM),
            ClusterRadius = Scale.Length(self.Cluster.Select(sensor => sensor.DistanceTo(self.X, self.Y)).DefaultIfEmpty().Max()),
        };
        foreach ((int i, Node leader) in leaders.Index())
        {
            (known.LeaderAddress[i], known.LeaderHops[i]) = (leader.Address, leader.Hops);
            (known.LeaderX[i], known.LeaderY[i]) = (Scale.X(leader.X), Scale.Y(leader.Y));
        }

        foreach ((int i, Node node) in sensors.Index())
        {
            NodeSensor sensor = node.Sensor!;
            known.SensorAddress[i] = node.Address;
            known.SensorLeader[i] = Neighbourhood.Find(known.LeaderAddress, node.Leader!.Address);
            (table.X[i], table.Y[i], table.Height[i]) = (Scale.X(node.X), Scale.Y(node.Y), Scale.Length(sensor.HeightM));
            table.Model[i] = Array.IndexOf(_modelNames, sensor.ModelName);
            table.Gain[i] = _plan.PlanOf(sensor).Gain(sensor.Gain);
        }

        return known;
    }
}
