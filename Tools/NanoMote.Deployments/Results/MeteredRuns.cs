namespace NanoMote.Deployments;

// These records cross from the metered copy of the simulator to the plain one, so they live outside both.

/// <summary>One metered run: on a recording, or else on a simulated target.</summary>
internal sealed record RunRequest(
    Deployment Deployment, Recording? Recording, int Seed, int Run, CancellationToken Cancellation);

/// <summary>What one mote executed in a run, and in the steps in which it had a hand in a track.</summary>
internal sealed record MoteCost(
    string Id, bool IsLeader, long Instructions, long EngagedInstructions, long EngagedSteps, long WorstStep, long Allocations,
    MoteDuty Duty);

/// <summary>What the meter counted in one run.</summary>
internal sealed record RunCost(
    int Steps, long FilterInstructions, long FilterSteps, IReadOnlyList<MoteCost> Motes, int LeaderHeapBytes, int SensorHeapBytes,
    IReadOnlyList<MethodCost> Profile, long BurstStep, int FilterWindowMs);

/// <summary>A run to be made under the meter, because its computing takes time. Each frame sent goes to the sniffer.</summary>
internal sealed record TimedRequest(RunRequest Run, bool KeepsReadings, Action<long, byte[]> Sniffer);

/// <summary>What such a run gave.</summary>
internal sealed record TimedOutcome(
    IReadOnlyList<TrackPoint> Track, IReadOnlyList<TrackPoint> LocalTrack, IReadOnlyList<Reading> Readings, Drops Drops);
