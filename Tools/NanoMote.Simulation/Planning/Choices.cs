using NanoMote.Binary;
using NanoMote.Deployments;
using NanoMote.Filters;
using NanoMote.Fusion;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Swarm;
using NanoMote.Targets;

namespace NanoMote.Simulation;

/// <summary>The names of the protocols and filters that the motes can run.</summary>
internal static class Choices
{
    public static IReadOnlyList<string> Protocols { get; } =
        [.. Enum.GetNames<ProtocolKind>().Select(name => name.ToLowerInvariant())];

    /// <summary>Those of a plain leader, which take any field of sensors that read a distance.</summary>
    public static IReadOnlyList<string> PlainProtocols { get; } = [.. Protocols.Take((int)ProtocolKind.Closest + 1)];

    /// <summary>The others, each with an <see cref="IProtocolAddon"/> among the <see cref="Addons"/>.</summary>
    public static IReadOnlyList<AddonProtocol> AddonProtocols { get; } =
    [
        SwarmPlan.Protocol,
        .. ClusterPlan.Protocols,
    ];

    public static IReadOnlyList<FilterChoice> FilterChoices { get; } =
    [
        new("standard", FilterKind.Standard, Enum.GetValues<ProtocolKind>(), _ => []),
        .. FamilyPlan.Filters,
        new(SeveralPlan.Filter, FilterKind.Several, [ProtocolKind.Central], SeveralPlan.Settings),
    ];

    public static IReadOnlyList<string> Filters { get; } = [.. FilterChoices.Select(filter => filter.Name)];

    /// <summary>A new one of every add-on. A mote keeps only what its configuration asks for.</summary>
    public static Addon[] Addons() =>
    [
        new FamilyAddon(),
        new BinaryAddon(),
        new FusionAddon(),
        new TargetsAddon(),
        new SwarmAddon(),
    ];

    public static ProtocolKind Protocol(Deployment deployment) =>
        Enum.Parse<ProtocolKind>(Known(deployment, "protocol", deployment.Protocol, Protocols), ignoreCase: true);

    /// <summary>Null if the deployment's protocol is a plain one.</summary>
    public static AddonProtocol? AddonOf(Deployment deployment) =>
        AddonProtocols.FirstOrDefault(addon => addon.Kind == Protocol(deployment));

    /// <summary>The deployment's filter, which must be one that its protocol can run.</summary>
    public static FilterChoice Filter(Deployment deployment)
    {
        string name = Known(deployment, "filter.kind", deployment.Filter.Kind, Filters);
        FilterChoice filter = FilterChoices.First(choice => choice.Name == name);
        string able = string.Join(" or ", filter.Protocols.Select(protocol => Wording.Quote(Protocols[(int)protocol])));
        return filter.Protocols.Contains(Protocol(deployment)) ? filter : throw InputException.AtKey(
            deployment.Source, "filter.kind",
            $"protocol {Wording.Quote(deployment.Protocol)} cannot run the filter {Wording.Quote(name)}. "
            + $"Use protocol {able}, or the filter {Wording.Quote(Filters[0])}.");
    }

    private static string Known(Deployment deployment, string key, string name, IReadOnlyList<string> names) =>
        names.Contains(name)
            ? name
            : throw InputException.AtKey(
                deployment.Source, key, $"there is no {Wording.Quote(name)}. {Wording.Suggest(name, names)}");
}

/// <summary>A value of <c>filter.kind</c>.</summary>
/// <param name="Name">As the user writes it.</param>
/// <param name="Kind">As a mote's configuration holds it.</param>
/// <param name="Protocols">Those that can run it.</param>
/// <param name="Settings">
/// What its <see cref="Addon"/> reads after the kind. It throws for a deployment that does not suit.
/// </param>
internal sealed record FilterChoice(
    string Name, FilterKind Kind, IReadOnlyList<ProtocolKind> Protocols, Func<NetworkPlan, long[]> Settings);

/// <summary>A value of <c>protocol</c> whose mote code is in an assembly of its own.</summary>
/// <param name="Kind">As a mote's configuration holds it.</param>
/// <param name="Objection">Why it cannot run a deployment, with the cure; null if it can.</param>
/// <param name="Plan">Plans a field, and gives what writes a mote's last sections. It throws if the places do not suit.</param>
internal sealed record AddonProtocol(
    ProtocolKind Kind, Func<Deployment, Fault?> Objection, Func<NetworkPlan, Action<ConfigWriter, Site>> Plan);
