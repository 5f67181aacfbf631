namespace NanoMote.Deployments;

/// <summary>Reads a readings file: <c>time_s,sensor,value</c>.</summary>
internal static class ReadingsCsv
{
    private static readonly CsvColumn _sensor = new("sensor", required: true, "id");
    private static readonly CsvColumn _value = new("value", required: true, "dbm", "m");

    public static IReadOnlyList<Reading> Read(string path, IReadOnlyCollection<string> knownSensorIds) =>
        Read(path, knownSensorIds, out _);

    /// <summary>
    /// The readings by time and then by sensor, so that the order of the rows does not change a track; one sensor's
    /// readings of equal time keep the file's order. Ids are spelt as in <paramref name="knownSensorIds"/>.
    /// <paramref name="skipped"/> counts the rows left out because their value is empty, NaN or infinite.
    /// </summary>
    public static IReadOnlyList<Reading> Read(string path, IReadOnlyCollection<string> knownSensorIds, out int skipped)
    {
        Dictionary<string, string> known = knownSensorIds.DistinctBy(MoteId.Key).ToDictionary(MoteId.Key);
        using CsvTable table = CsvTable.Open(path, CsvColumn.Time, _sensor, _value);
        var readings = new List<Reading>();
        skipped = 0;
        while (table.NextRow())
        {
            double timeS = table.TimeS();
            CsvCell id = table.Cell(_sensor).Filled();
            string sensor = known.GetValueOrDefault(MoteId.Key(id.Text)) ?? throw Unknown(id, knownSensorIds);
            CsvCell value = table.Cell(_value);
            if (CsvNumbers.IsAbsent(value.Text))
            {
                skipped++;
                continue;
            }

            readings.Add(new Reading(timeS, sensor, table.Number(value)));
        }

        if (readings.Count == 0)
        {
            throw new InputException($"{path}: every value is empty, NaN or infinite. Check the column named value.");
        }

        return [.. readings.OrderBy(reading => reading.TimeS).ThenBy(reading => reading.Sensor, StringComparer.Ordinal)];
    }

    private static InputException Unknown(CsvCell id, IReadOnlyCollection<string> known)
    {
        // A spreadsheet turns 010 into 10, and a data frame turns 10 into 10.0.
        static string Bare(string text) => (text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text).TrimStart('0');

        string? nearest = known.FirstOrDefault(other => Bare(other) == Bare(id.Text)) ?? Wording.Nearest(id.Text, known);
        string hint = nearest is null ? "" : $"; the nearest is {Wording.Quote(nearest)}";
        return id.Fault($"is not a known sensor{hint}. Correct the id, add the sensor, or remove its rows.");
    }
}
