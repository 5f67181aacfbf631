namespace NanoMote.Deployments;

/// <summary>Reads a sensors file: <c>id,x,y</c>, and optionally <c>z</c>, <c>gain</c> and <c>model</c>.</summary>
internal static class SensorsCsv
{
    private static readonly CsvColumn _id = new("id", required: true);
    private static readonly CsvColumn _z = new("z", required: false, "m");
    private static readonly CsvColumn _gain = new("gain", required: false, "db", "m");
    private static readonly CsvColumn _model = new("model", required: false);

    public static IReadOnlyList<SensorSpec> Read(string path) => Read(path, out _);

    /// <summary>The sensors in the file's order. <paramref name="hasGains"/> tells whether it has a gain column.</summary>
    public static IReadOnlyList<SensorSpec> Read(string path, out bool hasGains)
    {
        using CsvTable table = CsvTable.Open(path, _id, CsvColumn.X, CsvColumn.Y, _z, _gain, _model);
        hasGains = table.Has(_gain);
        var sensors = new List<SensorSpec>();
        var lineOfId = new Dictionary<string, int>();
        while (table.NextRow())
        {
            if (sensors.Count == DeploymentRules.MaxMotes)
            {
                throw table.Fault($"there are too many sensors. List at most {Wording.Count(DeploymentRules.MaxMotes)}.");
            }

            SensorSpec sensor = ReadRow(table);
            if (IsTotal(sensor, sensors))
            {
                throw table.Cell(_id).Fault("is the sum of the rows above it, not a sensor. Remove the row.");
            }

            if (!lineOfId.TryAdd(MoteId.Key(sensor.Id), table.Line))
            {
                throw table.Cell(_id).Fault($"is already on line {lineOfId[MoteId.Key(sensor.Id)]}. Give each sensor one row.");
            }

            sensors.Add(sensor);
        }

        return sensors;
    }

    private static bool IsTotal(SensorSpec row, List<SensorSpec> above) =>
        row.Id.ToUpperInvariant() is "TOTAL" or "SUM"
        && above.Count > 0
        && double.Hypot(row.X - above.Sum(sensor => sensor.X), row.Y - above.Sum(sensor => sensor.Y)) < 0.01;

    private static SensorSpec ReadRow(CsvTable table)
    {
        var sensor = new SensorSpec(table.Cell(_id).Text, table.Number(CsvColumn.X), table.Number(CsvColumn.Y))
        {
            Z = table.OptionalNumber(_z),
            Gain = table.OptionalNumber(_gain) ?? 0,
            Model = table.Cell(_model).Text is { Length: > 0 } model ? model : null,
        };
        table.Check(DeclaredKey.FirstFault(new Section(""), sensor));
        return sensor;
    }
}
