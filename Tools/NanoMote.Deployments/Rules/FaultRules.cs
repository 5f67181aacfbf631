namespace NanoMote.Deployments;

/// <summary>The checks on the faults. The simulator checks their motes' ids, since a layout may invent them.</summary>
internal static class FaultRules
{
    private const double MaxDriftPpm = 1000;
    private const int MaxQueueFrames = 1000;
    private const double MaxTimeS = DeploymentRules.MaxSteps * DeploymentRules.MaxStepS;

    public static Fault? Check(Section at, FaultSpec faults) =>
        at.Chance("burst_loss", faults.BurstLoss)
        ?? at.Positive("burst_s", faults.BurstS)
        ?? at.Chance("duplicates", faults.Duplicates)
        ?? at.Chance("reordering", faults.Reordering)
        ?? at.Within("late_s", faults.LateS, 0, DeploymentRules.MaxStepS)
        ?? at.Within("drift_ppm", faults.DriftPpm, 0, MaxDriftPpm)
        ?? at.Within("queue_frames", faults.QueueFrames, 1, MaxQueueFrames)
        ?? at.Each("outages", faults.Outages, Check)
        ?? at.Each("partitions", faults.Partitions, Check)
        ?? at.Each("clock_offsets", faults.ClockOffsets, Check);

    private static Fault? Check(Section at, ClockOffsetSpec offset) =>
        at.Id("mote", offset.Mote) ?? at.Within("early_s", offset.EarlyS, 0, DeploymentRules.MaxStepS);

    private static Fault? Check(Section at, OutageSpec outage) => at.Id("mote", outage.Mote) ?? Span(at, outage.AtS, outage.ForS);

    private static Fault? Check(Section at, PartitionSpec partition) =>
        Span(at, partition.AtS, partition.ForS)
        ?? (partition is { Motes: null or [], Area: null }
            ? at.Fault("motes", "names no mote. List those that are cut off, or give their area.")
            : null);

    private static Fault? Span(Section at, double atS, double? forS) =>
        at.Within("at_s", atS, 0, MaxTimeS) ?? at.Within("for_s", forS, 0, MaxTimeS);
}
