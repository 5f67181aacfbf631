namespace NanoMote.Deployments;

/// <summary>Reads a links file: <c>from,to,value</c>.</summary>
internal static class LinksCsv
{
    // A ranging radio gives slightly negative lengths for motes that almost touch.
    private const double MinRangeM = -1;

    private static readonly CsvColumn _from = new("from", required: true, "id");
    private static readonly CsvColumn _to = new("to", required: true, "id");
    private static readonly CsvColumn _value = new("value", required: true, "dbm", "m");

    /// <summary>
    /// Ids are spelt as in <paramref name="nodes"/>. <paramref name="skipped"/> counts the rows left out because they have no
    /// value or link a node to itself, as the diagonal of a matrix does.
    /// </summary>
    public static IReadOnlyList<SurveyLink> Read(string path, IReadOnlyList<SurveyNode> nodes, bool isRss, out int skipped)
    {
        Dictionary<string, string> known = nodes.Select(node => node.Id).ToDictionary(MoteId.Key);
        using CsvTable table = CsvTable.Open(path, _from, _to, _value);
        List<SurveyLink> links = [];
        skipped = 0;
        while (table.NextRow())
        {
            (string from, string to) = (SourceNode(table.Cell(_from), known), SourceNode(table.Cell(_to), known));
            if (from == to || CsvNumbers.IsAbsent(table.Cell(_value).Text))
            {
                skipped++;
                continue;
            }

            links.Add(new(from, to, Value(table, isRss)));
        }

        return links.Count == 0 ? throw new InputException($"{path}: no row gives a value between two nodes. Check its columns.")
            : isRss && links.TrueForAll(link => link.Value >= 0) ? throw new InputException(
                $"{path}: no value is negative, so these are not strengths in dBm. If they are metres, use --kind range.")
            : links;
    }

    private static string SourceNode(CsvCell cell, Dictionary<string, string> known) =>
        known.GetValueOrDefault(MoteId.Key(cell.Filled().Text)) ?? throw cell.Fault(
            $"is not a known node; the nearest is {Wording.Quote(Wording.Nearest(cell.Text, known.Values)!)}. "
            + "Correct the id, add the node, or remove its rows.");

    private static double Value(CsvTable table, bool isRss) => table.Number(_value) switch
    {
        < LocalizationRules.MinPowerDbm or > LocalizationRules.MaxPowerDbm when isRss =>
            throw table.Cell(_value).Fault("is not a strength in dBm. Empty the cell if nothing was heard, or use --kind range."),
        < MinRangeM or > LocalizationRules.MaxLengthM when !isRss =>
            throw table.Cell(_value).Fault("is not a range in metres. Empty the cell if there was none, or use --kind rss."),
        var value => value,
    };
}
