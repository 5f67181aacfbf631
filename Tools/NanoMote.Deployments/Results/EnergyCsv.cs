namespace NanoMote.Deployments;

/// <summary>Writes each mote's duty and battery life.</summary>
internal static class EnergyCsv
{
    public static void Write(TextWriter writer, IEnumerable<MoteEnergy> motes) => CsvOutput.Write(
        writer,
        ["id", "role", "listening", "sending", "computing", "asleep", "il_per_step", "mean_ma", "battery_days"],
        motes.Select(mote => (string[])
        [
            CsvOutput.Text(mote.Id),
            mote.IsLeader ? "leader" : "sensor",
            .. new[] { mote.Listening, mote.Sending, mote.Computing, mote.Asleep, mote.IlPerStep, mote.MeanMa, mote.BatteryDays }
                .Select(value => CsvOutput.Number(value)),
        ]));
}
