using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.SelfLocalization;

namespace NanoMote.Planning;

/// <summary>
/// Turns a deployment into its motes' configurations, and refuses one that the motes could not run. Simulating, costing,
/// rehearsing and provisioning all start here, so they cannot disagree.
/// </summary>
internal sealed class NetworkPlan
{
    private readonly Dictionary<string, SensorPlan> _sensorPlans;
    private readonly MoteConfigurations _configurations;

    /// <param name="deployment">A deployment whose values have been checked.</param>
    /// <param name="seeds">Places the motes of a layout, and seeds the filters.</param>
    /// <param name="freeRunning">Whether readings come at the sensors' own times, as recorded ones do, not on request.</param>
    /// <param name="secrets">Those of real boards.</param>
    public NetworkPlan(Deployment deployment, Seeds seeds, bool freeRunning = false, NetworkSecrets? secrets = null)
    {
        if (Choices.Objection(deployment) is { } objection)
        {
            throw objection.In(deployment);
        }

        (Seeds, Board) = (seeds, BoardProfile.Of(deployment));
        Protocol = Choices.Protocol(deployment);
        Field = new Field(deployment, seeds.For(Draw.Layout));
        Scale = new FieldScale(Field);
        Settings = new Settings(deployment with { Hardware = deployment.Hardware ?? new() }, Scale);
        Timetable = Settings.Fill(TimetablePlan.For(Field, Protocol, deployment.StepS));
        _sensorPlans = deployment.Models.ToDictionary(
            model => model.Key, model => SensorPlan.For(model.Key, Protocol.AsHeard(model.Key, deployment), Scale));
        Locating = deployment.Localization == null ? null : new LocatePlan(Field, deployment.Localization);
        Secrets = secrets ?? NetworkSecrets.None;
        (Boards, HardwareRefusal) = PlanHardware();
        if (freeRunning || !deployment.Faults.TakesTime() || !Protocol.HasFirmware)
        {
            Boards = [.. Boards.Select(board => board with { LeadMs = freeRunning ? Timetable.StepMs : 0, LateMs = 0 })];
        }

        _configurations = new MoteConfigurations(this, seeds.For(Draw.Motes));
    }

    public Seeds Seeds { get; }

    public BoardProfile Board { get; }

    public Field Field { get; }

    public FieldScale Scale { get; }

    public Settings Settings { get; }

    public Timetable Timetable { get; }

    public ProtocolPlan Protocol { get; }

    public NetworkSecrets Secrets { get; }

    /// <summary>By address.</summary>
    public IReadOnlyList<BoardPlan> Boards { get; }

    /// <summary>
    /// Why real boards cannot be wired or timed as the deployment says; null if they can. Such a field is still simulated, with
    /// sensors that have no driver and read at once.
    /// </summary>
    public InputException? HardwareRefusal { get; }

    /// <summary>Null unless the deployment has its motes find their positions.</summary>
    public LocatePlan? Locating { get; }

    /// <summary>Whether the real boards find their positions, and do not track.</summary>
    public bool Locates => Field.Deployment.Localization is { OnBoards: true };

    /// <summary>Puts another program than the tracker on the simulated boards.</summary>
    public Func<Node, MotePorts, Mote>? Program { get; set; }

    public SensorPlan PlanOf(NodeSensor sensor) => _sensorPlans[sensor.ModelName];

    public SensorPlan PlanOf(string model) => _sensorPlans[model];

    public MoteRole RoleOf(Node node) =>
        node == Field.Gateway ? MoteRole.Gateway : node.IsLeader ? MoteRole.Leader : MoteRole.Sensor;

    /// <summary>Builds a mote from its configuration file, as a board does.</summary>
    public Mote CreateMote(Node node, MotePorts ports, IUplink uplink, IDeepSleep? sleep = null) =>
        Program?.Invoke(node, ports) ?? Load(node).Create(ports, uplink, sleep);

    public LocatorMote CreateLocator(Node node, MotePorts ports, ILinkMeter meter)
    {
        (MoteConfig config, LocatorFile file) = LoadLocator(node);
        return new LocatorMote(config, file, ports, meter);
    }

    /// <summary>Reads a mote's file as the mote would.</summary>
    public LoadedMote Load(Node node) => _configurations.Load(node);

    /// <summary>Reads it as a locator would.</summary>
    public (MoteConfig Config, LocatorFile File) LoadLocator(Node node)
    {
        ConfigReader reader = new(ConfigurationOf(node));
        MoteConfig config = new MoteFile(reader).Mote!;
        LocatorFile file = new(reader, config);
        return reader.Fault == ConfigFault.None ? (config, file) : throw new InputException(
            $"{Field.Deployment.Source}: mote {Wording.Quote(node.Id)} would refuse section {reader.Section} of its "
            + "configuration. Use less extreme values.");
    }

    public ImageSpec ImageOf(Node node) => ImageSpec.Of(ConfigurationOf(node), Locates);

    public MoteConfig MoteConfigOf(Node node) => Load(node).File.Mote!;

    public LeaderConfig LeaderConfigOf(Node node) => Load(node).Leader!;

    public byte[] ConfigurationOf(Node node) => _configurations.Of(node);

    private (BoardPlan[] Boards, InputException? Refusal) PlanHardware()
    {
        try
        {
            return ([.. Field.Nodes.Select(new HardwarePlan(this).For)], null);
        }
        catch (InputException refusal)
        {
            return ([.. Field.Nodes.Select(_ => new BoardPlan(new HardwareConfig(), Timetable.ListenMs, 0))], refusal);
        }
    }
}
