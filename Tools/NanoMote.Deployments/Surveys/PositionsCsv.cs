using CsvHelper;

namespace NanoMote.Deployments;

/// <summary>Writes a positions file. It has only the motes with a place, so that it is a sensors file too.</summary>
internal static class PositionsCsv
{
    public static void Write(TextWriter writer, IEnumerable<MotePosition> motes)
    {
        using CsvWriter csv = CsvWriter.Create(writer, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        csv.WriteRecord("id", "x", "y", "var_x", "cov_xy", "var_y", "status");
        foreach (MotePosition mote in motes.Where(mote => mote.HasPlace))
        {
            csv.WriteRecord(
                mote.Id, TrackCsv.Decimals(mote.X), TrackCsv.Decimals(mote.Y),
                TrackCsv.Digits(mote.VarX), TrackCsv.Digits(mote.CovXy), TrackCsv.Digits(mote.VarY), mote.Status);
        }
    }
}
