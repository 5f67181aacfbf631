namespace NanoMote.Deployments;

/// <summary>What the motes and their radios counted as dropped. The names are those of <c>simulate --json</c>.</summary>
internal sealed record Drops(long Malformed, long Replayed, long Late, long Undelivered, long Overruns, long QueueOverflows)
{
    public static Drops None { get; } = new(0, 0, 0, 0, 0, 0);

    public static Drops operator +(Drops a, Drops b) => new(
        a.Malformed + b.Malformed, a.Replayed + b.Replayed, a.Late + b.Late, a.Undelivered + b.Undelivered,
        a.Overruns + b.Overruns, a.QueueOverflows + b.QueueOverflows);
}
