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
    int Steps, long FilterInstructions, long FilterSteps, IReadOnlyList<MoteCost> Motes,
    IReadOnlyList<MethodCost> Profile, long BurstStep);

/// <summary>A run to be made under the meter, because its computing takes time. Each frame sent goes to the sniffer.</summary>
internal sealed record TimedRequest(RunRequest Run, bool KeepsReadings, Action<long, byte[]> Sniffer);

/// <summary>What such a run gave.</summary>
internal sealed record TimedOutcome(
    IReadOnlyList<TrackPoint> Track, IReadOnlyList<TrackPoint> LocalTrack, IReadOnlyList<Reading> Readings, Drops Drops,
    IReadOnlyList<EstimatedConstant> Constants);

/// <summary>A constant that the gateway's filter estimates with the track, at the end of a run.</summary>
/// <param name="Name">The gain of a model, in its unit, or the clock offset of a sensor, in seconds.</param>
/// <param name="Estimate">The filter's mean.</param>
/// <param name="Sigma">Its standard deviation.</param>
/// <param name="Truth">What the simulated world used.</param>
internal sealed record EstimatedConstant(string Name, double Estimate, double Sigma, double Truth);
