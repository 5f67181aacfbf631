using static NanoMote.Deployments.DeploymentRules;

namespace NanoMote.Deployments;

/// <summary>What goes wrong in a simulation, beyond <see cref="RadioSpec.Loss"/>. By default only time does.</summary>
internal sealed record FaultSpec
{
    /// <summary>The share of the time in which a given receiver hears nothing.</summary>
    [Chance]
    public double BurstLoss { get; init; }

    /// <summary>The mean length of such an interval.</summary>
    [Positive]
    public double BurstS { get; init; } = 1;

    /// <summary>The chance that a receiver gets a frame a second time.</summary>
    [Chance]
    public double Duplicates { get; init; }

    /// <summary>The chance that a receiver gets a frame late, so that others may overtake it.</summary>
    [Chance]
    public double Reordering { get; init; }

    /// <summary>The longest that a late frame or a duplicate is held up.</summary>
    [Within(0, MaxStepS)]
    public double LateS { get; init; } = 0.05;

    /// <summary>Whether frames that overlap at a receiver are lost to it.</summary>
    public bool Collisions { get; init; }

    /// <summary>Each board's timer is fast or slow by an amount of its own, up to this.</summary>
    [Within(0, 1000)]
    public double DriftPpm { get; init; }

    /// <summary>
    /// Whether computing and measuring take as long as on the board. By default they do, except over a recording.
    /// </summary>
    public bool? ComputeTime { get; init; }

    /// <summary>How many frames can wait for a busy mote. The default is ESP-NOW's.</summary>
    [Within(1, 1000)]
    public int QueueFrames { get; init; } = 10;

    public IReadOnlyList<OutageSpec>? Outages { get; init; }

    public IReadOnlyList<PartitionSpec>? Partitions { get; init; }

    public IReadOnlyList<ClockOffsetSpec>? ClockOffsets { get; init; }

    public bool TakesTime() => ComputeTime ?? true;
}

/// <summary>A board's readings show the world as it was some time before the one that it gives them.</summary>
internal sealed record ClockOffsetSpec([Id] string Mote, [Within(0, MaxStepS)] double EarlyS);

/// <summary>A board loses power.</summary>
internal sealed record OutageSpec([Id] string Mote, [Within(0, MaxTimeS)] double AtS)
{
    /// <summary>How long until it boots again; by default it never does.</summary>
    [Within(0, MaxTimeS)]
    public double? ForS { get; init; }
}

/// <summary>No frame passes between some motes, given by id or by position or both, and the rest.</summary>
internal sealed record PartitionSpec([Within(0, MaxTimeS)] double AtS)
{
    /// <summary>How long until it heals; by default it never does.</summary>
    [Within(0, MaxTimeS)]
    public double? ForS { get; init; }

    public IReadOnlyList<string>? Motes { get; init; }

    public Area? Area { get; init; }
}
