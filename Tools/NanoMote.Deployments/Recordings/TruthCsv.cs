namespace NanoMote.Deployments;

/// <summary>Reads a truth file: <c>time_s,x,y</c>, and optionally a <c>target</c>, which is any text.</summary>
internal static class TruthCsv
{
    /// <summary>Rows of one time may be this part of the whole path's extent apart.</summary>
    private const double SameTimeSpread = 0.1;

    private static readonly CsvColumn _target = new("target", required: false, "id");

    /// <summary>The points by strictly rising time. Rows that share a time, as a coarse clock gives, are averaged.</summary>
    public static Truth Read(string path) => Read(path, onlyOne: true)[0];

    /// <summary>The same for each target, in the order of their first rows.</summary>
    public static IReadOnlyList<Truth> ReadAll(string path) => Read(path, onlyOne: false);

    private static Truth[] Read(string path, bool onlyOne)
    {
        using CsvTable table = CsvTable.Open(path, CsvColumn.Time, CsvColumn.X, CsvColumn.Y, _target);
        var targets = new OrderedDictionary<string, List<Row>>();
        var row = new Section("");
        CsvCell? first = null;
        while (table.NextRow())
        {
            CsvCell target = table.Cell(_target);
            first ??= target;
            if (onlyOne && target.Text != first.Value.Text)
            {
                throw target.Fault($"is a second target, after {Wording.Quote(first.Value.Text)} on line {first.Value.Line}. "
                    + "This command takes one: keep the rows of one.");
            }

            var point = new Row(table.TimeS(), table.Number(CsvColumn.X), table.Number(CsvColumn.Y), table.Line);
            table.Check(row.Coordinate("x", point.X) ?? row.Coordinate("y", point.Y));
            if (!targets.TryGetValue(target.Text, out List<Row>? rows))
            {
                targets[target.Text] = rows = [];
            }

            rows.Add(point);
        }

        return [.. targets.Values.Select(rows => new Truth(Merge(path, rows)))];
    }

    private static List<TruthPoint> Merge(string path, List<Row> rows)
    {
        rows.Sort((a, b) => (a.TimeS, a.Line).CompareTo((b.TimeS, b.Line)));
        double extentM = Area.Around(rows.Select(row => (row.X, row.Y))).Diagonal;
        var points = new List<TruthPoint>(rows.Count);
        for (int start = 0, end; start < rows.Count; start = end)
        {
            Row first = rows[start];
            (double dx, double dy) = (0, 0);
            for (end = start + 1; end < rows.Count && rows[end].TimeS == first.TimeS; end++)
            {
                Row other = rows[end];
                if (double.Hypot(other.X - first.X, other.Y - first.Y) > SameTimeSpread * extentM)
                {
                    throw InputException.AtLine(path, other.Line, $"line {first.Line} has the same time but another position. "
                        + "Remove one, or give the times more digits.");
                }

                (dx, dy) = (dx + other.X - first.X, dy + other.Y - first.Y);
            }

            points.Add(new TruthPoint(first.TimeS, first.X + (dx / (end - start)), first.Y + (dy / (end - start))));
        }

        return points;
    }

    private readonly record struct Row(double TimeS, double X, double Y, int Line);
}
