namespace NanoMote.Il.Metering;

/// <summary>Where the instructions went, method by method.</summary>
internal sealed class Profile(IEnumerable<ProfileRow> rows)
{
    /// <summary>The methods that ran, costliest first.</summary>
    public IReadOnlyList<ProfileRow> Rows { get; } =
    [
        .. rows.Where(row => row.Calls != 0 || row.OwnInstructions != 0)
            .OrderByDescending(row => row.OwnInstructions)
            .ThenBy(row => row.Method, StringComparer.Ordinal),
    ];

    /// <summary>What ran between an earlier snapshot on the same thread and this one.</summary>
    public Profile Since(Profile earlier) => new(
        from row in Rows.Concat(earlier.Rows.Select(old => new ProfileRow(old.Method, -old.Calls, -old.OwnInstructions)))
        group row by row.Method into same
        select new ProfileRow(same.Key, same.Sum(row => row.Calls), same.Sum(row => row.OwnInstructions)));
}

/// <summary>A method's calls, and its instructions without those of the mote methods that it calls.</summary>
internal sealed record ProfileRow(string Method, long Calls, long OwnInstructions);
