using NanoMote.Deployments;
using NanoMote.Leaders;

namespace NanoMote.Simulation;

/// <summary>The names of the protocols and filters that the motes can run.</summary>
internal static class Choices
{
    public static IReadOnlyList<string> Protocols { get; } = [.. Enum.GetNames<ProtocolKind>().Select(name => name.ToLowerInvariant())];

    public static IReadOnlyList<string> Filters { get; } = ["standard"];

    public static ProtocolKind Protocol(Deployment deployment) =>
        Enum.Parse<ProtocolKind>(Known(deployment, "protocol", deployment.Protocol, Protocols), ignoreCase: true);

    public static void CheckFilter(Deployment deployment) => Known(deployment, "filter.kind", deployment.Filter.Kind, Filters);

    private static string Known(Deployment deployment, string key, string name, IReadOnlyList<string> names) => names.Contains(name)
        ? name
        : throw InputException.AtKey(deployment.Source, key, $"there is no {Wording.Quote(name)}. {Wording.Suggest(name, names)}");
}
