using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Fuzz;

/// <summary>A small field, with the frames and records of an undisturbed run on it.</summary>
internal sealed class Specimen : IBytePort
{
    public const int Steps = 16;

    private const string Forwarding = "test-grid monitor.forward_readings=true";
    private const string Troubled = """
        test-grid exchange.vector_steps=4 exchange.batch=true mixture.pass_particles=true radio.loss=0.1
        target.motion={"kind":"turns","speed_mps":0.4}
        faults.outages=[{"mote":"east","at_s":3,"for_s":0.2},{"mote":"s2","at_s":2,"for_s":0.2}]
        """;

    private const string Detectors = """
        area={"min_x":-60,"min_y":-60,"max_x":60,"max_y":60}
        sensor_layout={"kind":"grid","columns":4,"rows":4} leader_layout={"kind":"grid","columns":2,"rows":1}
        """;

    private const string Mixed = """
        sensors=null sensor_layout={"kind":"grid","columns":4,"rows":3} models.pir={"kind":"binary","radius_m":1}
        """;

    private const string States = """
        models.axis={"kind":"position","sigma_m":0.1} models.pace={"kind":"speed","sigma_mps":0.1}
        """;

    // A preset and its settings. Kept inputs name a field by its index here, so add new ones at the end.
    private static readonly string[] _fields =
    [
        .. "central parallel leader mixture closest".Split(' ')
            .SelectMany(protocol => new[] { $"{Forwarding} protocol={protocol}", $"{Troubled} protocol={protocol}" }),
        "bearing-field filter.kind=auxiliary",
        "power-field",
        "clock-field",
        $"{Forwarding} filter.kind=cost-reference",
        $"{Forwarding} filter.kind=cost-reference-2",
        "two-targets sensor_layout.columns=3 sensor_layout.rows=3 filter.active_sensors=9 several.most=2",
        Locating("robust"),
        Locating("is"),
        Locating("cs"),
        "swarm-field sensor_layout.count=60 area.max_x=24 area.max_y=24 target.start.x=12 target.start.y=12",
        "fusion-field",
        $"binary-field {Detectors}",
        $"binary-field {Detectors} protocol=counts filter.kind=standard models.detector.gain_sigma=null",
        $"tiered-field {Detectors} target.motion.speed_mps=2",
        "fusion-field fusion.summary=mixture fusion.every_steps=2",
        "fusion-field fusion.summary=best fusion.feedback=false filter.kind=cost-reference-1",
        "clock-field filter.kind=liu-west",
        $"{Forwarding} protocol=parallel exchange.vector_steps=16 {Mixed}",
        $"{Forwarding} protocol=closest filter.kind=cost-reference-sorted {Mixed} {States}",
    ];

    private static readonly Lazy<Specimen>[] _all = [.. _fields.Select((_, number) => new Lazy<Specimen>(() => new(number)))];

    private readonly Deployment _deployment;

    private Specimen(int number)
    {
        string[] words = _fields[number].Split(' ', '\n');
        _deployment = DeploymentFile.Load(
            words[0], [$"simulation.steps={Steps}", "filter.particles=16", "monitor.checkpoint_every_s=4", .. words[1..]]);
        Number = (byte)number;
        using SimulatedNetwork network = Boot(this);
        Plan = network.Plan;
        network.Air.Sniffer = (timeUs, frame) => Frames.Add((timeUs / 1000, frame));
        network.Events.RunUntil(EndMs * 1000);
    }

    public static IEnumerable<Specimen> All => _all.Select(specimen => specimen.Value);

    /// <summary>The first byte of an input, which picks the field.</summary>
    public byte Number { get; }

    public NetworkPlan Plan { get; }

    public long EndMs => Plan.Timetable.EndOf(Steps);

    public List<(long TimeMs, byte[] Bytes)> Frames { get; } = [];

    /// <summary>What the gateway wrote to the computer.</summary>
    public List<byte[]> Records { get; } = [];

    public static Specimen? Of(byte[] input) => input is [var number, ..] && number < _all.Length ? _all[number].Value : null;

    /// <summary>A fresh network that, left alone, repeats the run.</summary>
    public SimulatedNetwork Boot(IBytePort computer)
    {
        Seeds seeds = new(1, 0);
        if (_deployment.Localization is null)
        {
            return new SimulatedRun(_deployment, seeds, computer: computer).Network;
        }

        NetworkPlan plan = new(_deployment, seeds);
        IEnumerable<SurveyLink> links = plan.Field.Nodes.SelectMany(
            to => plan.Field.Nodes.Except([to]), (to, from) => new SurveyLink(from.Id, to.Id, to.DistanceTo(from.X, from.Y)));
        return new LocateRun(plan, links, seeds).Network;
    }

    void IBytePort.Write(byte[] bytes, int length) => Records.Add(bytes[..length]);

    private static string Locating(string method) => $$"""
        test-grid step_s=6 localization={"kind":"range","sigma":0.05,"rounds":2,"samples":16,"method":"{{method}}"}
        localization.beacons=[{"id":"s1"},{"id":"s3"},{"id":"s6"}] target.motion.speed_mps=0.1 filter.lost_after_s=30
        """;
}
