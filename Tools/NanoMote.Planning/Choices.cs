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
        new CentralPlan(),
        new DistributedPlan(ProtocolKind.Parallel),
        new DistributedPlan(ProtocolKind.Leader),
        new DistributedPlan(ProtocolKind.Mixture)
        {
            // A chain does a step's filtering in parts, on several leaders.
            FilterMethods =
                ["Tracker.Advance", "SequentialUpdate.Begin", "SequentialUpdate.Finish", "KMeans.Run", "TargetSearch.Step"],
        },
        new DistributedPlan(ProtocolKind.Closest),
        new SwarmPlan(),
        new ClusterPlan(ProtocolKind.Binary),
        new ClusterPlan(ProtocolKind.Fusion) { FilterMethods = ["LocalTrack.Step"] },
        new ClusterPlan(ProtocolKind.Tiers) { FilterMethods = ["LocalTrack.Step"] },
        new ClusterPlan(ProtocolKind.Counts) { FilterMethods = ["CountGateway.Follow"] },
    ];

    public static IReadOnlyList<string> Protocols { get; } = [.. ProtocolPlans.Select(protocol => protocol.Name)];

    /// <summary>Those of a leader with no extension, which take any field of sensors that read a distance.</summary>
    public static IReadOnlyList<string> PlainProtocols { get; } = ProtocolsWith(Ability.BuiltIn);

    public static IReadOnlyList<FilterChoice> FilterChoices { get; } =
    [
        new("standard", FilterKind.Standard, Ability.None, (_, _) => null),
        .. FamilyPlan.Filters,
        new(SeveralPlan.Filter, FilterKind.Several, Ability.CentralFilters, (plan, _) => SeveralPlan.Extension(plan)),
    ];

    public static IReadOnlyList<string> Filters { get; } = [.. FilterChoices.Select(filter => filter.Name)];

    /// <summary>A new one of every extension. A mote keeps only what its configuration asks for.</summary>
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

    public static string[] ProtocolsWith(Ability ability) =>
        [.. ProtocolPlans.Where(protocol => protocol.Has(ability)).Select(protocol => protocol.Name)];

    private static Fault? Objection(ProtocolPlan protocol, FilterChoice filter) => protocol.Has(filter.Needs)
        ? null
        : new("filter.kind", $"{protocol.Title} cannot run the filter {Wording.Quote(filter.Name)}. "
            + $"Use protocol {Wording.Either(ProtocolsWith(filter.Needs))}, or the filter \"standard\".");
}
