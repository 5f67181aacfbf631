namespace NanoMote.Deployments;

/// <summary>A broken rule: the key's path, the cause and cure, and the path of the key that it conflicts with, if any.</summary>
internal sealed record Fault(string Key, string Problem, string? OtherKey = null)
{
    /// <summary>This fault as bad input, where its line is not known.</summary>
    public InputException In(Deployment deployment) => InputException.AtKey(deployment.Source, Wording.Show(Key), Problem);
}

internal static class Faults
{
    public static Fault? FirstFault<T>(this IEnumerable<T> items, Func<T, Fault?> check) =>
        items.Select(check).FirstOrDefault(fault => fault is not null);
}
