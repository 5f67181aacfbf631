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
    private readonly int[] _sensorsOf;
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
        Timetable = TimetablePlan.For(Field);
        _times = TimePlan.For(Field, Timetable);
        _modelNames = [.. deployment.Models.Keys];
        _sensorPlans = deployment.Models.ToDictionary(model => model.Key, model => SensorPlan.For(model.Key, model.Value, Scale));
        _reachM = WatchReach.For(Field);
        _sensorsOf = new int[Field.Sites.Count];
        foreach (Site sensor in Field.Sensors)
        {
            _sensorsOf[sensor.Leader!.Address]++;
        }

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
                ? Math.Min(leadersHeard + _sensorsOf[site.Address], MostLeaderPeers)
                : Math.Min(leadersHeard, MostSensorPeers),
            Sensor = site.Sensor == null ? null : SensorConfigOf(site, site.Sensor),
        };
    }

    public LeaderConfig LeaderConfigOf(Site site)
    {
        // The central gateway must know everyone; its relays need only their neighbours.
        Neighbourhood known = site == Field.Gateway
            ? NeighbourhoodOf(site, Field.Sensors, Field.Leaders)
            : NeighbourhoodOf(site, [], Field.LeaderIndex.Within(site.X, site.Y, Field.LinkM));
        LeaderConfig config = new(known, MotionPlan.Model(Deployment, Scale))
        {
            Protocol = Protocol,
            Particles = Deployment.Filter.Particles,
            PatienceSteps = (int)Math.Clamp(Math.Ceiling(Deployment.Filter.LostAfterS / Deployment.StepS), LeastPatienceSteps, 1 << 20),
            Seed = _seed,
            Start = MotionPlan.Start(Deployment, Scale),
        };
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
            LeadMs = _freeRunning ? Timetable.StepMs : Deployment.Faults.ComputeTime ? Timetable.ListenMs / 2 : 0,
        };
    }

    private Neighbourhood NeighbourhoodOf(Site self, IReadOnlyList<Site> sensors, IReadOnlyList<Site> leaders)
    {
        SensorTable table = new([.. _modelNames.Select(name => _sensorPlans[name].Create())], sensors.Count);
        Neighbourhood known = new(table, leaders.Count) { RadioRange = Scale.Length((Field.LinkM + Deployment.Radio.RangeM) / 2) + 2 };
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
