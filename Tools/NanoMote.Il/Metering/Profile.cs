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
    public Profile Since(Profile earlier) => Combine(earlier, -1);

    /// <summary>The sum of two profiles, such as those of two runs.</summary>
    public Profile Plus(Profile other) => Combine(other, 1);

    private Profile Combine(Profile other, int sign) => new(
        from row in Rows.Concat(other.Rows.Select(r => new ProfileRow(r.Method, sign * r.Calls, sign * r.OwnInstructions)))
        group row by row.Method into same
        select new ProfileRow(same.Key, same.Sum(r => r.Calls), same.Sum(r => r.OwnInstructions)));
}

/// <summary>A method's calls, and its instructions without those of the mote methods that it calls.</summary>
internal sealed record ProfileRow(string Method, long Calls, long OwnInstructions);
