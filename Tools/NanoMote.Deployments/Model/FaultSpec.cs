namespace NanoMote.Deployments;

/// <summary>What goes wrong in a simulation, beyond <see cref="RadioSpec.Loss"/>. By default only time does.</summary>
internal sealed record FaultSpec
{
    /// <summary>The share of the time in which a given receiver hears nothing.</summary>
    public double BurstLoss { get; init; }

    /// <summary>The mean length of such a spell.</summary>
    public double BurstS { get; init; } = 1;

    /// <summary>The chance that a receiver gets a frame a second time.</summary>
    public double Duplicates { get; init; }

    /// <summary>The chance that a receiver gets a frame late, so that others may overtake it.</summary>
    public double Reordering { get; init; }

    /// <summary>The longest that a late frame or a duplicate is held up.</summary>
    public double LateS { get; init; } = 0.05;

    /// <summary>Whether frames that overlap at a receiver are lost to it.</summary>
    public bool Collisions { get; init; }

    /// <summary>Each board's timer is fast or slow by an amount of its own, up to this.</summary>
    public double DriftPpm { get; init; }

    /// <summary>
    /// Whether computing and measuring take as long as on the board. By default they do, except over a recording.
    /// </summary>
    public bool? ComputeTime { get; init; }

    /// <summary>How many frames can wait for a busy mote. The default is ESP-NOW's.</summary>
    public int QueueFrames { get; init; } = 10;

    public IReadOnlyList<OutageSpec>? Outages { get; init; }

    public IReadOnlyList<PartitionSpec>? Partitions { get; init; }

    public IReadOnlyList<ClockOffsetSpec>? ClockOffsets { get; init; }

    public bool TakesTime() => ComputeTime ?? true;
}

/// <summary>A board's readings show the world as it was some time before the one that it gives them.</summary>
internal sealed record ClockOffsetSpec(string Mote, double EarlyS);

/// <summary>A board loses power.</summary>
internal sealed record OutageSpec(string Mote, double AtS)
{
    /// <summary>How long until it boots again; by default it never does.</summary>
    public double? ForS { get; init; }
}

/// <summary>No frame passes between some motes, given by id or by place or both, and the rest.</summary>
internal sealed record PartitionSpec(double AtS)
{
    /// <summary>How long until it heals; by default it never does.</summary>
    public double? ForS { get; init; }

    public IReadOnlyList<string>? Motes { get; init; }

    public Area? Area { get; init; }
}
