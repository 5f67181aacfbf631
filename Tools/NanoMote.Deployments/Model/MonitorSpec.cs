namespace NanoMote.Deployments;

/// <summary>What the motes tell the operator, beyond the estimates.</summary>
internal sealed record MonitorSpec
{
    /// <summary>The time between two health reports of a mote; 0 for none.</summary>
    [Within(0, 86_400), Sets("MoteConfig.HealthSteps")]
    public double HealthEveryS { get; init; } = 60;

    /// <summary>Whether leaders send every sample on to the gateway, for the log.</summary>
    [Sets("LeaderConfig.ForwardsReadings")]
    public bool ForwardReadings { get; init; }

    /// <summary>
    /// Under protocol central, the time between the points from which a log replays exactly; 0 for the boot alone.
    /// </summary>
    [Within(0, 86_400), Sets("LeaderConfig.CheckpointSteps")]
    public double CheckpointEveryS { get; init; } = 30;
}
