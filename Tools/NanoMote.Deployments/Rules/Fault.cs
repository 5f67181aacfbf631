namespace NanoMote.Deployments;

/// <summary>A broken rule: the key's path, the cause and cure, and the path of the key that it conflicts with, if any.</summary>
internal sealed record Fault(string Key, string Problem, string? OtherKey = null);
