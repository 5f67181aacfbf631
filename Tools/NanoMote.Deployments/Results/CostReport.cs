using System.Text.Json.Serialization;

namespace NanoMote.Deployments;

/// <summary>What <c>cost --json</c> prints.</summary>
internal sealed record CostReport(
    string Field, string Protocol, int Particles, string Board, int Runs,
    double FilterIlPerStep, double LeaderIlPerStep, long LeaderIlWorstStep, double SensorIlPerStep,
    int LeaderHeapBytes, int SensorHeapBytes, double AllocationsPerStep,
    IReadOnlyList<string> Warnings, IReadOnlyList<MethodCost>? Profile)
{
    /// <summary>The load that some leader reaches or passes in one tracked step of forty.</summary>
    public long LeaderIlBurstStep { get; init; }

    /// <summary>Whether every mote and its firmware fit the board's heap, as <c>provision</c> requires.</summary>
    public bool FitsHeap { get; init; }

    /// <summary>What is left of the fullest board's heap; negative if that does not fit.</summary>
    public int SpareHeapBytes { get; init; }

    /// <summary>The shortest estimated life of any leader's battery.</summary>
    public double? LeaderBatteryDays { get; init; }

    /// <summary>The same for the boards that are only sensors; null if there are none.</summary>
    public double? SensorBatteryDays { get; init; }

    [JsonIgnore]
    public IReadOnlyList<MoteEnergy> FirstRunMotes { get; init; } = [];
}

/// <summary>A row of <c>cost --profile</c>: the instructions in a method itself, and its calls.</summary>
internal sealed record MethodCost(string Method, double IlPerStep, double CallsPerStep);
