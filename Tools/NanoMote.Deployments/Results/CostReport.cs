using System.Text.Json.Serialization;

namespace NanoMote.Deployments;

// These records cross from the metered copy of the simulator to the plain one, so they live outside both.

/// <summary>One metered run: on a recording, or else on a simulated target.</summary>
internal sealed record CostRequest(
    Deployment Deployment, Recording? Recording, int Seed, int Run, CancellationToken Cancellation);

/// <summary>What one mote executed in a run, and in the steps in which it had a hand in a track.</summary>
internal sealed record MoteCost(
    string Id, bool IsLeader, long Instructions, long EngagedInstructions, long EngagedSteps, long WorstStep, long Allocations,
    MoteDuty Duty);

internal sealed record MethodCost(string Method, double IlPerStep, double CallsPerStep);

internal sealed record RunCost(
    int Steps, long FilterInstructions, long FilterSteps, IReadOnlyList<MoteCost> Motes, int LeaderHeapBytes, int SensorHeapBytes,
    IReadOnlyList<MethodCost> Profile, long BurstStep, int FilterWindowMs);

/// <summary>What <c>cost --json</c> prints.</summary>
internal sealed record CostReport(
    string Field, string Protocol, int Particles, string Board, int Runs,
    double FilterIlPerStep, double LeaderIlPerStep, long LeaderIlWorstStep, double SensorIlPerStep,
    int LeaderHeapBytes, int SensorHeapBytes, double AllocationsPerStep,
    IReadOnlyList<string> Warnings, IReadOnlyList<MethodCost>? Profile)
{
    /// <summary>The load that some leader reaches or passes in one tracked step of forty.</summary>
    public long LeaderIlBurstStep { get; init; }

    /// <summary>The shortest estimated life of any leader's battery.</summary>
    public double? LeaderBatteryDays { get; init; }

    /// <summary>The same for the boards that are only sensors; null if there are none.</summary>
    public double? SensorBatteryDays { get; init; }

    [JsonIgnore]
    public IReadOnlyList<MoteEnergy> FirstRunMotes { get; init; } = [];
}
