using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>Plans a field's network, and refuses a deployment that the motes could not run.</summary>
internal sealed class NetworkPlan
{
    private readonly Dictionary<string, SensorPlan> _sensorPlans;
    private readonly MoteConfigurations _configurations;

    /// <param name="deployment">A deployment whose values have been checked.</param>
    /// <param name="seeds">Places the motes of a layout, and seeds the filters.</param>
    /// <param name="freeRunning">Whether readings come at the sensors' own times, as recorded ones do, not on request.</param>
    public NetworkPlan(Deployment deployment, Seeds seeds, bool freeRunning = false)
    {
        if (Choices.Objection(deployment) is { } objection)
        {
            throw objection.In(deployment);
        }

        Protocol = Choices.Protocol(deployment);
        Field = new Field(deployment, seeds.For(Draw.Layout));
        Scale = new FieldScale(Field);
        Timetable = TimetablePlan.For(Field, Protocol);
        _sensorPlans = deployment.Models.ToDictionary(
            model => model.Key, model => SensorPlan.For(model.Key, Protocol.AsHeard(model.Value, deployment), Scale));
        Locating = deployment.Localization == null ? null : new LocatePlan(Field, deployment.Localization);
        _configurations = new MoteConfigurations(this, seeds.For(Draw.Motes), freeRunning);
    }

    public Field Field { get; }

    public FieldScale Scale { get; }

    public Timetable Timetable { get; }

    public ProtocolPlan Protocol { get; }

    /// <summary>The key and hardware of real boards. Without it, the key is zeros and the hardware section is left out.</summary>
    public Outfit? Outfit { get; set; }

    /// <summary>Null unless the deployment has its motes find their places.</summary>
    public LocatePlan? Locating { get; }

    /// <summary>Puts another program than the tracker on the simulated boards.</summary>
    public Func<Site, MotePorts, Mote>? Program { get; set; }

    public SensorPlan PlanOf(SiteSensor sensor) => _sensorPlans[sensor.ModelName];

    public SensorPlan PlanOf(string model) => _sensorPlans[model];

    public MoteRole RoleOf(Site site) =>
        site == Field.Gateway ? MoteRole.Gateway : site.IsLeader ? MoteRole.Leader : MoteRole.Sensor;

    /// <summary>Builds a mote from its configuration file, as a board does.</summary>
    public Mote CreateMote(Site site, MotePorts ports, IUplink uplink) =>
        Program?.Invoke(site, ports) ?? _configurations.Load(site).Create(ports, uplink);

    public MoteConfig MoteConfigOf(Site site) => _configurations.Load(site).File.Mote!;

    public LeaderConfig LeaderConfigOf(Site site) => _configurations.Load(site).Leader!;

    public byte[] ConfigurationOf(Site site) => _configurations.Of(site);
}
