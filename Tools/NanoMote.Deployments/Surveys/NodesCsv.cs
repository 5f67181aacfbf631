namespace NanoMote.Deployments;

/// <summary>Reads a nodes file: <c>id,x,y,is_beacon</c>, and optionally <c>sigma</c>.</summary>
internal static class NodesCsv
{
    private static readonly CsvColumn _id = new("id", required: true);
    private static readonly CsvColumn _isAnchor = new("is_beacon", required: true);
    private static readonly CsvColumn _sigma = new("sigma", required: false, "m");

    public static IReadOnlyList<SurveyNode> Read(string path)
    {
        using CsvTable table = CsvTable.Open(path, _id, CsvColumn.X, CsvColumn.Y, _isAnchor, _sigma);
        List<SurveyNode> nodes = [];
        Dictionary<string, int> lineOfId = [];
        while (table.NextRow())
        {
            if (nodes.Count == LocalizationRules.MaxMotes)
            {
                throw table.Fault($"there are too many nodes. List at most {Wording.Count(LocalizationRules.MaxMotes)}.");
            }

            SurveyNode node = ReadRow(table);
            if (!lineOfId.TryAdd(MoteId.Key(node.Id), table.Line))
            {
                throw table.Cell(_id).Fault($"is already on line {lineOfId[MoteId.Key(node.Id)]}. Give each node one row.");
            }

            nodes.Add(node);
        }

        return nodes.Exists(node => node.IsAnchor)
            ? nodes
            : throw new InputException(
                $"{path}: no node is a beacon. Set is_beacon to 1 for three or more whose x and y you know.");
    }

    private static SurveyNode ReadRow(CsvTable table)
    {
        string id = table.Cell(_id).Text;
        bool isAnchor = IsAnchor(table);
        (double? x, double? y, double? sigma) = (Given(table, CsvColumn.X), Given(table, CsvColumn.Y), Given(table, _sigma));
        Section row = new("");
        table.Check(row.Id("id", id) ?? row.Coordinate("x", x) ?? row.Coordinate("y", y)
            ?? row.Within("sigma", sigma, 0, LocalizationRules.MaxLengthM));
        if (x is null != y is null || (isAnchor && x is null))
        {
            throw table.Fault($"{(x is null ? "x" : "y")}: is empty or no number. "
                + (isAnchor ? "Give the beacon's x and y, or set is_beacon to 0." : "Give both x and y, or neither."));
        }

        return new(id, x is null ? null : (x.Value, y!.Value), isAnchor, isAnchor ? sigma ?? 0 : 0);
    }

    private static double? Given(CsvTable table, CsvColumn column) =>
        CsvNumbers.IsAbsent(table.Cell(column).Text) ? null : table.Number(column);

    private static bool IsAnchor(CsvTable table) => table.Cell(_isAnchor).Text.ToUpperInvariant() switch
    {
        "1" or "1.0" or "1,0" or "1.00" or "TRUE" or "YES" or "Y" => true,
        "0" or "0.0" or "0,0" or "0.00" or "FALSE" or "NO" or "N" or "" => false,
        _ => throw table.Cell(_isAnchor).Fault("is neither yes nor no. Write 1 or 0."),
    };
}
