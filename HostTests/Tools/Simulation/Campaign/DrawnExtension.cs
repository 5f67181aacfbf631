using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.HostTests.Campaign;

/// <summary>
/// Refits a <see cref="DrawnField"/> for a protocol or a filter that a plain leader does not carry. Here too the draws must stay.
/// </summary>
internal sealed class DrawnExtension(Random random, Deployment plain)
{
    private static readonly string[] _checkpointed = ["auxiliary", "gaussian"];

    private static readonly string[] _costReference =
        ["cost-reference", "cost-reference-sorted", "cost-reference-1", "cost-reference-2"];

    private readonly int _columns = ((GridLayout)plain.SensorLayout!).Columns;

    private double SpacingM => plain.Area.Width / _columns;

    /// <summary>A swarm has ten times the motes of the others, and is drawn less often.</summary>
    public Deployment Calm() => random.Next(25) switch
    {
        < 3 => Family("central", [.. _checkpointed, .. _costReference]),
        < 5 => Offsets(),
        < 7 => Family("closest", [.. _checkpointed, .. _costReference]),
        < 9 => Family(random.Pick("parallel", "leader"), _checkpointed),
        < 13 => Fusing(Family("fusion", AnyFilter())),
        < 16 => WithUnknownGain(Detectors("binary", AnyFilter())),
        < 18 => Detectors("counts", ["standard"]),
        < 21 => Fusing(Detectors("tiers", AnyFilter())),
        < 24 => Several(),
        _ => Swarm(),
    };

    private string[] AnyFilter() => random.Pick(["standard"], _checkpointed, _costReference);

    private Deployment WithFilter(string protocol, string[] filters) => plain with
    {
        Protocol = protocol,
        Filter = plain.Filter with
        {
            Kind = random.Pick(filters),
            Forgetting = random.Pick(0, 0.5, 0.9),
            CostExponent = random.Pick(1, 2),
        },
    };

    private Deployment Family(string protocol, string[] filters)
    {
        Deployment field = WithFilter(protocol, filters);
        List<SensorModelSpec> models = [.. field.Models.Values.Where(model => protocol != "fusion" || model is not BinarySpec)];
        if (protocol is "central" or "closest" or "fusion" && random.Next(3) == 0)
        {
            models = random.Next(3) switch
            {
                0 => [new BearingSpec(random.Pick(0.01, 0.1))],
                1 => [new PositionSpec(SpacingM / 20), new PositionSpec(SpacingM / 20) { AxisRad = Math.PI / 2 }],
                _ when field.Target.Motion is ConstantVelocitySpec motion => [.. models, new SpeedSpec(motion.SpeedMps / 5)],
                _ => [.. models, new BearingSpec(0.05)],
            };
        }

        field = field with { Models = Named(models) };
        return protocol == "central" ? WithUnknownGain(field) : field;
    }

    private Deployment WithUnknownGain(Deployment field) => field.Filter.Kind == "standard" || random.Next(2) == 0
        ? field
        : field with
        {
            Models = Named(field.Models.Values.Select(model => model with
            {
                GainSigma = model switch { RssSpec or AmplitudeSpec => 2, RangeSpec or BinarySpec => SpacingM / 10, _ => null },
            })),
        };

    /// <summary>These filters take at most 32 sensors, and a target that has a velocity.</summary>
    private Deployment Offsets()
    {
        int columns = Math.Min(_columns, 5);
        double earlyS = random.Between(0, plain.StepS);
        return WithFilter("central", ["density-assisted", "liu-west"]) with
        {
            Area = new(0, 0, columns * SpacingM, columns * SpacingM),
            SensorLayout = new GridLayout(columns, columns, SpacingM / 4),
            Target = plain.Target.Motion is RandomWalkSpec walk
                ? new() { Motion = new TurnsSpec(walk.MaxSpeedMps) }
                : plain.Target,
            Faults = new() { ClockOffsets = [new("s1", earlyS)] },
        };
    }

    private Deployment Detectors(string protocol, string[] filters) => WithFilter(protocol, filters) with
    {
        Models = Named([Detector(SpacingM * random.Between(0.8, 1.3), random.Pick(0, 0.001, 0.01))]),
        Binary = new() { SignOfLifeS = plain.StepS * random.Pick(3, 10, 20) },
    };

    private BinarySpec Detector(double radiusM, double falseAlarm) =>
        new(radiusM) { EdgeM = radiusM / random.Pick(10, 50), Detection = random.Pick(0.9, 1), FalseAlarm = falseAlarm };

    private Deployment Fusing(Deployment field) => field with
    {
        Fusion = new()
        {
            Summary = _costReference.Contains(field.Filter.Kind)
                ? random.Pick("gaussian", "mixture", "best")
                : random.Pick("gaussian", "mixture"),
            EverySteps = random.Pick(1, 1, 2, 5),
            Feedback = random.Pick(true, false),
        },
    };

    /// <summary>Targets come while the faults last, and all but the first may go again.</summary>
    private Deployment Several()
    {
        int max = Math.Min(random.Next(1, 4), _columns * _columns / 4);
        double faultsS = DrawnField.FaultSteps * plain.StepS;
        RssSpec rss = new(-50, random.Between(1.5, 4), random.Pick(0.1, 1));
        return plain with
        {
            Protocol = "central",
            Models = Named([rss]),
            Filter = plain.Filter with { Kind = SeveralPlan.Filter, ActiveSensors = max * random.Pick(4, 7) },
            Several = new()
            {
                Most = max,
                PowerSigmaDb = random.Pick(0, 6),
                FloorDbm = random.Pick<double?>(null, rss.Expected(10 * plain.Area.Width, 0)),
            },
            Simulation = plain.Simulation with
            {
                OspaCutoffM = SpacingM,
                Targets = [.. Enumerable.Range(0, random.Next(1, max + 1)).Select(target => new SimulatedTargetSpec
                {
                    EntersS = random.Between(0, faultsS / 2),
                    LeavesS = target == 0 ? null : random.Pick<double?>(null, faultsS),
                })],
            },
        };
    }

    private Deployment Swarm()
    {
        int columns = random.Next(8, 13);
        double spacingM = plain.Area.Width / columns;
        double stepS = random.Pick(1, 4);
        double speed = spacingM * random.Between(0.05, 0.3) / stepS;
        return plain with
        {
            Protocol = "swarm",
            StepS = stepS,
            Target = new()
            {
                Motion = random.Pick<MotionSpec>(
                    new ConstantVelocitySpec(speed, 10 * stepS), new TurnsSpec(speed / 2), new RandomWalkSpec(speed)),
            },
            Models = Named([Detector(spacingM * random.Between(2.05, 3), random.Pick(0.01, 0.2))]),
            SensorLayout = new GridLayout(columns, columns, spacingM / 4),
            LeaderLayout = new GridLayout(1, 1),
            Filter = new(),
            Radio = new() { RangeM = 2 * plain.Area.Width },
        };
    }

    private static Dictionary<string, SensorModelSpec> Named(IEnumerable<SensorModelSpec> models) =>
        models.Index().ToDictionary(model => $"m{model.Index}", model => model.Item);
}
