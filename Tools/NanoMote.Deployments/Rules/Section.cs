namespace NanoMote.Deployments;

/// <summary>The checks on the keys of one JSON object. Each gives a fault, or null. NaN and infinity fail them all.</summary>
internal readonly record struct Section(string Path)
{
    /// <summary>The largest coordinate, in metres: room for any map projection.</summary>
    public const double MaxCoordinateM = 100_000_000;

    /// <summary>A whole turn, rounded up as people write it.</summary>
    public const double TurnRad = 6.2832;

    public Fault Fault(string key, string problem, string? otherPath = null) =>
        new(KeyPath.Member(Path, key), problem, otherPath);

    public Section Member(string key) => new(KeyPath.Member(Path, key));

    public Fault? Within(string key, double? value, double min, double max = double.PositiveInfinity) =>
        value is not { } given || (given >= min && given <= max && double.IsFinite(given)) ? null
        : double.IsFinite(max) ? MustBe(key, given, $"from {Wording.Number(min)} to {Wording.Number(max)}")
        : MustBe(key, given, $"at least {Wording.Number(min)}");

    public Fault? Positive(string key, double? value) =>
        value is not { } given || (given > 0 && double.IsFinite(given)) ? null : MustBe(key, given, "more than 0");

    public Fault? Coordinate(string key, double? value) => Within(key, value, -MaxCoordinateM, MaxCoordinateM);

    public Fault? Id(string key, string? id) => id is not null && MoteId.Problem(id) is { } problem ? Fault(key, problem) : null;

    public Fault? OneOf(string key, string name, string noun, IReadOnlyCollection<string> names, string? otherPath = null) =>
        names.Contains(name)
            ? null
            : Fault(key, $"there is no {noun} {Wording.Quote(name)}. {Wording.Suggest(name, names)}", otherPath);

    /// <summary>The first fault among the items of a list, which may be left out.</summary>
    public Fault? Each<T>(string key, IEnumerable<T>? items, Func<Section, T, Fault?> check)
    {
        string list = KeyPath.Member(Path, key);
        return items?.Index().FirstFault(each => check(new Section(KeyPath.Item(list, each.Index)), each.Item));
    }

    private Fault MustBe(string key, double value, string range) => Fault(key, $"must be {range}, not {Wording.Number(value)}.");
}
