using NanoMote.AlternativeFilters;
using NanoMote.Deployments;
using NanoMote.Detectors;
using NanoMote.Fusion;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.MultiTarget;
using NanoMote.Swarm;

namespace NanoMote.Planning;

/// <summary>The protocols and filters that the motes can run, and which of them go together.</summary>
internal static class Choices
{
    /// <summary>One for each <see cref="ProtocolKind"/>, in its order.</summary>
    public static IReadOnlyList<ProtocolPlan> ProtocolPlans { get; } =
    [
        new CentralPlan
        {
            Filters = FilterClass.Central,
            TakesStateSensors = true,
            GatewayAloneFilters = true,
            GatewaySeesReadings = true,
        },
        new DistributedPlan(ProtocolKind.Parallel)
        {
            Filters = FilterClass.Checkpointed,
            SendsVectors = true,
            GatewaySeesReadings = true,
        },
        new DistributedPlan(ProtocolKind.Leader)
        {
            Filters = FilterClass.Checkpointed,
            SendsVectors = true,
            GatewaySeesReadings = true,
        },
        new DistributedPlan(ProtocolKind.Mixture)
        {
            LeadersAlwaysMeasure = true,

            // A chain does a step's filtering in parts, on several leaders.
            FilterMethods =
                ["Tracker.Advance", "SequentialUpdate.Begin", "SequentialUpdate.Finish", "KMeans.Run", "TargetSearch.Step"],
        },
        new DistributedPlan(ProtocolKind.Closest) { Filters = FilterClass.Costed, TakesStateSensors = true },
        new SwarmPlan(),
        new ClusterPlan(ProtocolKind.Binary, detects: true, fuses: false)
        {
            Filters = FilterClass.Costed,
            GatewayAloneFilters = true,
            GatewaySeesReadings = true,
        },
        new ClusterPlan(ProtocolKind.Fusion, detects: false, fuses: true)
        {
            Filters = FilterClass.Costed,
            TakesStateSensors = true,
            FilterMethods = ["LocalTrack.Step"],
        },
        new ClusterPlan(ProtocolKind.Tiers, detects: true, fuses: true)
        {
            Filters = FilterClass.Costed,
            FilterMethods = ["LocalTrack.Step"],
        },
        new ClusterPlan(ProtocolKind.Counts, detects: true, fuses: false)
        {
            GatewayAloneFilters = true,
            FilterMethods = ["CountGateway.Follow"],
        },
    ];

    public static IReadOnlyList<string> Protocols { get; } = [.. ProtocolPlans.Select(protocol => protocol.Name)];

    /// <summary>Those of a leader with no add-on, which take any field of sensors that read a distance.</summary>
    public static IReadOnlyList<string> PlainProtocols { get; } = [.. Protocols.Take((int)ProtocolKind.Closest + 1)];

    public static IReadOnlyList<FilterChoice> FilterChoices { get; } =
    [
        new("standard", FilterKind.Standard, FilterClass.Standard, _ => []),
        .. FamilyPlan.Filters,
        new(SeveralPlan.Filter, FilterKind.Several, FilterClass.Central, SeveralPlan.Settings),
    ];

    public static IReadOnlyList<string> Filters { get; } = [.. FilterChoices.Select(filter => filter.Name)];

    /// <summary>A new one of every add-on. A mote keeps only what its configuration asks for.</summary>
    public static Extension[] Extensions() =>
    [
        new AlternativeFiltersExtension(),
        new DetectorsExtension(),
        new FusionExtension(),
        new MultiTargetExtension(),
        new SwarmExtension(),
    ];

    public static ProtocolPlan Protocol(Deployment deployment) =>
        ProtocolPlans.FirstOrDefault(protocol => protocol.Name == deployment.Protocol)
        ?? throw InputException.AtKey(deployment.Source, "protocol", Wording.NoSuch(deployment.Protocol, Protocols));

    public static FilterChoice Filter(Deployment deployment) =>
        FilterChoices.FirstOrDefault(filter => filter.Name == deployment.Filter.Kind)
        ?? throw InputException.AtKey(deployment.Source, "filter.kind", Wording.NoSuch(deployment.Filter.Kind, Filters));

    /// <summary>The size of the leaders' cloud; null where the protocol or the filter has none.</summary>
    public static int? Particles(Deployment deployment) =>
        Protocol(deployment).HasCloud && !SeveralPlan.IsChosen(deployment) ? deployment.Filter.Particles : null;

    /// <summary>Why a deployment's protocol, filter and sensors do not go together, with the cure; null if they do.</summary>
    public static Fault? Objection(Deployment deployment)
    {
        (ProtocolPlan protocol, FilterChoice filter) = (Protocol(deployment), Filter(deployment));
        return protocol.Objection(deployment)
            ?? Objection(protocol, filter)
            ?? FamilyPlan.Objection(deployment, protocol, filter);
    }

    /// <summary>The protocols that can do something, for a message.</summary>
    public static string ProtocolsThat(Func<ProtocolPlan, bool> can) =>
        Wording.Either([.. ProtocolPlans.Where(can).Select(protocol => protocol.Name)]);

    private static Fault? Objection(ProtocolPlan protocol, FilterChoice filter) => filter.Class <= protocol.Filters
        ? null
        : new("filter.kind", $"{protocol.Title} cannot run the filter {Wording.Quote(filter.Name)}. "
            + $"Use protocol {ProtocolsThat(other => filter.Class <= other.Filters)}, or the filter \"standard\".");
}
