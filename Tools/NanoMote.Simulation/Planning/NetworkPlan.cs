using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>Works out what each mote of a field is told, and refuses a deployment that the motes could not run.</summary>
internal sealed class NetworkPlan
{
    private const int LeastPatienceSteps = 3;
    private const int MostSensorPeers = 8;
    private const int MostLeaderPeers = 64;

    private readonly Dictionary<string, SensorPlan> _sensorPlans;
    private readonly string[] _modelNames;
    private readonly double[] _reachM;
    private readonly TimeConfig[] _times;
    private readonly double _gatewayReachM;
    private readonly Site _starter;

    // A model keeps no state, so the leaders of a simulation may share one.
    private readonly MotionModel _motion;
    private readonly SensorModel[] _models;
    private readonly bool _freeRunning;
    private readonly int _network;
    private readonly int _seed;

    /// <param name="deployment">A deployment whose values have been checked.</param>
    /// <param name="seeds">Places the motes of a layout, and seeds the filters.</param>
    /// <param name="freeRunning">Whether readings come at the sensors' own times, as recorded ones do, and not on request.</param>
    public NetworkPlan(Deployment deployment, Seeds seeds, bool freeRunning = false)
    {
        Protocol = Choices.Protocol(deployment);
        Choices.CheckFilter(deployment);
        Field = new Field(deployment, seeds.For(Draw.Layout));
        Scale = new FieldScale(Field);
        Timetable = TimetablePlan.For(Field, Protocol);
        _times = TimePlan.For(Field, Timetable);
        _modelNames = [.. deployment.Models.Keys];
        _sensorPlans = deployment.Models.ToDictionary(model => model.Key, model => SensorPlan.For(model.Key, model.Value, Scale));
        _models = [.. _modelNames.Select(name => _sensorPlans[name].Create())];
        _motion = MotionPlan.Model(deployment, Scale);
        _reachM = WatchReach.For(Field);
        _gatewayReachM = Acquaintance.GatewayReachM(Field);
        _starter = Protocol != ProtocolKind.Central && deployment.Target.Start is { } start
            ? Field.SensorIndex.Nearest(start.X, start.Y, 1)[0].Item.Leader!
            : Field.Gateway;
        _freeRunning = freeRunning;
        Random random = seeds.For(Draw.Motes);
        _network = random.Next(1 << 16);
        _seed = random.Next();
    }

    public Field Field { get; }

    public FieldScale Scale { get; }

    public Timetable Timetable { get; }

    public ProtocolKind Protocol { get; }

    private Deployment Deployment => Field.Deployment;

    public SensorPlan PlanOf(SiteSensor sensor) => _sensorPlans[sensor.ModelName];

    public Mote CreateMote(Site site, MotePorts ports, IUplink uplink)
    {
        MoteConfig config = MoteConfigOf(site);
        return site.IsLeader ? new LeaderMote(config, LeaderConfigOf(site), ports, uplink) : new SensorMote(config, config.Sensor!, ports);
    }

    public MoteConfig MoteConfigOf(Site site)
    {
        int leadersHeard = Field.LeaderIndex.Within(site.X, site.Y, Deployment.Radio.RangeM).Count;
        return new MoteConfig(Timetable, _times[site.Address])
        {
            Network = _network,
            Address = site.Address,
            Peers = site.IsLeader
                ? Math.Min(leadersHeard + site.Cluster.Count, MostLeaderPeers)
                : Math.Min(leadersHeard, MostSensorPeers),
            Sensor = site.Sensor == null ? null : SensorConfigOf(site, site.Sensor),
        };
    }

    public LeaderConfig LeaderConfigOf(Site site)
    {
        Neighbourhood known = NeighbourhoodOf(
            site, Protocol == ProtocolKind.Central ? Acquaintance.Central(Field, site) : Acquaintance.Distributed(Field, site));
        LeaderConfig config = new(known, _motion)
        {
            Protocol = Protocol,
            Particles = Deployment.Filter.Particles,
            PatienceSteps = (int)Math.Clamp(Math.Ceiling(Deployment.Filter.LostAfterS / Deployment.StepS), LeastPatienceSteps, 1 << 20),
            Seed = _seed,
            Start = site == _starter ? MotionPlan.Start(Deployment, Scale) : null,
            GatewayX = Scale.X(Field.Gateway.X),
            GatewayY = Scale.Y(Field.Gateway.Y),
            GatewayReach = Scale.Length(_gatewayReachM),
        };
        ExchangeSpec exchange = Deployment.Exchange;
        config.Exchange.Bins = exchange.Bins;
        config.Exchange.LloydMax = exchange.Quantizer == "lloyd-max";
        config.Exchange.WidestBinQ8 = (int)Math.Round(exchange.WidestBin * 256);
        MixtureSpec mixture = Deployment.Mixture;
        config.Mixture.Components = mixture.Components;
        config.Mixture.Proposal = (Proposal)MixtureSpec.Proposals.ToList().IndexOf(mixture.Proposal);
        config.Mixture.Kernels = mixture.Kernels ?? Deployment.Filter.Particles;
        config.Mixture.Proximity = mixture.ProximityM is { } nearM ? Math.Max(Scale.Length(nearM), 1) : 0;
        config.Mixture.PassesParticles = mixture.PassParticles;
        config.Area.MinX = Scale.X(Deployment.Area.MinX);
        config.Area.MinY = Scale.Y(Deployment.Area.MinY);
        config.Area.MaxX = Scale.X(Deployment.Area.MaxX);
        config.Area.MaxY = Scale.Y(Deployment.Area.MaxY);
        return config;
    }

    private SensorConfig SensorConfigOf(Site site, SiteSensor sensor)
    {
        SensorPlan plan = PlanOf(sensor);
        (double least, double most) = plan.Near(_reachM[site.Address], sensor.Gain);
        return new SensorConfig
        {
            Leader = site.Leader!.Address,
            Quantum = plan.Quantum,
            Agreement = plan.Agreement,
            NearLeast = plan.Counts(least),
            NearMost = plan.Counts(most),
            BatchSteps = Deployment.Exchange.Batch && !site.IsLeader ? Timetable.VectorSteps : 1,
            IsAlwaysOn = Protocol == ProtocolKind.Mixture && site.IsLeader,
            LeadMs = _freeRunning ? Timetable.StepMs : Deployment.Faults.ComputeTime ? Timetable.ListenMs / 2 : 0,
        };
    }

    private Neighbourhood NeighbourhoodOf(Site self, Acquaintance acquaintance)
    {
        (IReadOnlyList<Site> sensors, IReadOnlyList<Site> leaders, double reachM) = acquaintance;
        bool areAlike = _models.Length == 1 && sensors.All(site => site.Sensor is { Gain: 0, HeightM: 0 } sensor && PlanOf(sensor).Gain(0) == 0);
        SensorTable table = new(_models, sensors.Count, areAlike);
        Neighbourhood known = new(table, leaders.Count)
        {
            RadioRange = Scale.Length((Field.LinkM + Deployment.Radio.RangeM) / 2) + 2,
            SensorReach = Scale.Length(reachM),
            ClusterRadius = Scale.Length(self.Cluster.Select(sensor => sensor.DistanceTo(self.X, self.Y)).DefaultIfEmpty().Max()),
        };
        for (int i = 0; i < _modelNames.Length; i++)
        {
            known.Quantum[i] = _sensorPlans[_modelNames[i]].Quantum;
        }

        for (int i = 0; i < leaders.Count; i++)
        {
            known.LeaderAddress[i] = leaders[i].Address;
            known.LeaderX[i] = Scale.X(leaders[i].X);
            known.LeaderY[i] = Scale.Y(leaders[i].Y);
            known.LeaderHops[i] = leaders[i].Hops;
        }

        known.Self = Neighbourhood.Find(known.LeaderAddress, self.Address);
        for (int i = 0; i < sensors.Count; i++)
        {
            Site site = sensors[i];
            SiteSensor sensor = site.Sensor!;
            known.SensorAddress[i] = site.Address;
            known.SensorLeader[i] = Neighbourhood.Find(known.LeaderAddress, site.Leader!.Address);
            table.X[i] = Scale.X(site.X);
            table.Y[i] = Scale.Y(site.Y);
            table.Height[i] = Scale.Length(sensor.HeightM);
            table.Gain[i] = PlanOf(sensor).Gain(sensor.Gain);
            table.Model[i] = Array.IndexOf(_modelNames, sensor.ModelName);
        }

        return known;
    }
}
