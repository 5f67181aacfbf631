using System.Text.Json.Serialization;
using static NanoMote.Deployments.DeploymentRules;

namespace NanoMote.Deployments;

/// <summary>A field and its motes, as the deployment file gives them: metres, seconds, radians and dBm.</summary>
internal sealed record Deployment
{
    /// <summary>The newest format that this program reads, and the one it writes.</summary>
    public const int CurrentFormat = 1;

    public required int Format { get; init; }

    public string Name { get; init; } = "field";

    /// <summary>The rectangle in which the target can be.</summary>
    public required Area Area { get; init; }

    /// <summary>The time between two estimates.</summary>
    [Within(MinStepS, MaxStepS)]
    public required double StepS { get; init; }

    public string Protocol { get; init; } = "central";

    /// <summary>The name of a profile in Boards.</summary>
    public string Board { get; init; } = "esp32-devkit";

    /// <summary>The board's measured time for one IL instruction; by default its profile's estimate.</summary>
    [Within(0.001, 1000)]
    public double? MicrosecondsPerInstruction { get; init; }

    /// <summary>The board's measured heap under each nanoFramework image that is named; by default its profile's.</summary>
    [Within(1024, 1 << 30)]
    public IReadOnlyDictionary<string, int>? HeapBytesByTarget { get; init; }

    public required TargetSpec Target { get; init; }

    /// <summary>The sensor models by name. Sensors of several models may share a field.</summary>
    public required IReadOnlyDictionary<string, SensorModelSpec> Models { get; init; }

    /// <summary>The sensors, one by one. Exactly one of this and <see cref="SensorLayout"/> is given.</summary>
    public IReadOnlyList<SensorSpec>? Sensors { get; init; }

    public LayoutSpec? SensorLayout { get; init; }

    /// <summary>The leaders, one by one. Exactly one of this and <see cref="LeaderLayout"/> is given.</summary>
    public IReadOnlyList<LeaderSpec>? Leaders { get; init; }

    public LayoutSpec? LeaderLayout { get; init; }

    /// <summary>The id of the leader that is wired to the computer; by default the one nearest the middle of the area.</summary>
    [Id]
    public string? Gateway { get; init; }

    public FilterSpec Filter { get; init; } = new();

    public ExchangeSpec Exchange { get; init; } = new();

    public MixtureSpec Mixture { get; init; } = new();

    public DetectorsSpec Binary { get; init; } = new();

    public FusionSpec Fusion { get; init; } = new();

    public SeveralSpec Several { get; init; } = new();

    /// <summary>The most sensors that a leader takes; by default any number. A sensor joins the nearest that has room.</summary>
    [Within(1, MaxMotes)]
    public int? ClusterCapacity { get; init; }

    public RadioSpec Radio { get; init; } = new();

    public MonitorSpec Monitor { get; init; } = new();

    /// <summary>How the motes find their own places, if they are to.</summary>
    public LocalizationSpec? Localization { get; init; }

    public SimulationSpec Simulation { get; init; } = new();

    public FaultSpec Faults { get; init; } = new();

    public HardwareSpec? Hardware { get; init; }

    /// <summary>The charge that each mote's battery can give.</summary>
    [Within(1, 1e9)]
    public double BatteryMah { get; init; } = 2500;

    /// <summary>The file or preset that this came from, for messages.</summary>
    [JsonIgnore]
    public string Source { get; init; } = "deployment";

    /// <summary>How a simulated target moves.</summary>
    [JsonIgnore]
    public MotionSpec TrueMotion => Simulation.Motion ?? Target.Motion;

    /// <summary>What a simulated sensor of a model reads.</summary>
    public SensorModelSpec TrueModel(string name) => Simulation.Models?.GetValueOrDefault(name) ?? Models[name];
}

/// <summary>A sensor mote.</summary>
internal sealed record SensorSpec([Id] string Id, [Coordinate] double X, [Coordinate] double Y)
{
    /// <summary>The height above the floor; by default the target's.</summary>
    [Coordinate]
    public double? Z { get; init; }

    /// <summary>A key of <see cref="Deployment.Models"/>; may be left out when there is only one.</summary>
    public string? Model { get; init; }

    /// <summary>How this sensor differs from its model: dB for rss and amplitude, metres for range and binary.</summary>
    public double Gain { get; init; }
}

/// <summary>A leader mote. One with the id of a sensor is the same board, and must stand in the same position.</summary>
internal sealed record LeaderSpec([Id] string Id, [Coordinate] double X, [Coordinate] double Y);

internal sealed record FilterSpec
{
    public string Kind { get; init; } = "standard";

    [Within(MinParticles, MaxParticles), Sets("LeaderConfig.Particles")]
    public int Particles { get; init; } = 200;

    /// <summary>How many of the sensors nearest the target are awake in a step.</summary>
    [Within(1, MaxActiveSensors)]
    public int ActiveSensors { get; init; } = 8;

    /// <summary>How long a track may coast without a reading before it counts as lost; at least three steps.</summary>
    [Positive]
    public double LostAfterS { get; init; } = 5;

    /// <summary>The time between two looks by the sensors while there is no target.</summary>
    [Within(0, MaxStepS)]
    public double WatchEveryS { get; init; } = 2;

    /// <summary>The part of its cost that a particle of a cost-reference filter keeps from step to step.</summary>
    [Chance, Sets("FilterSetup.ForgettingQ8")]
    public double Forgetting { get; init; } = 0.5;

    /// <summary>The power of a residual's size that such a filter takes as its cost: 1 or 2.</summary>
    [Within(1, 2)]
    public int CostExponent { get; init; } = 2;
}

internal sealed record RadioSpec
{
    [Positive]
    public double RangeM { get; init; } = 100;

    /// <summary>The chance that a given receiver misses a given frame.</summary>
    [Chance]
    public double Loss { get; init; }

    /// <summary>The time from the end of a frame's airtime to its arrival in the mote's code.</summary>
    [Within(0, MaxStepS)]
    public double DelayS { get; init; } = 0.002;
}
