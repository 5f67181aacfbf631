using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>Finds the boards that a deployment's faults name.</summary>
internal static class FaultTargets
{
    public static Site Find(Field field, string id, string key) =>
        field.Sites.FirstOrDefault(site => MoteId.Key(site.Id) == MoteId.Key(id)) ?? throw InputException.AtKey(
            field.Deployment.Source, key,
            $"there is no mote {Wording.Quote(id)}. {Wording.Suggest(id, [.. field.Sites.Select(site => site.Id)])}");
}
