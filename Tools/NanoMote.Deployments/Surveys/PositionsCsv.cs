using static NanoMote.Deployments.CsvOutput;

namespace NanoMote.Deployments;

/// <summary>Writes a positions file. It has only the motes with a position, so that it is a sensors file too.</summary>
internal static class PositionsCsv
{
    public static void Write(TextWriter writer, IEnumerable<MotePosition> motes) => CsvOutput.Write(
        writer,
        ["id", "x", "y", "var_x", "cov_xy", "var_y", "status"],
        motes.Where(mote => mote.HasPosition).Select(mote => (string[])
        [
            Text(mote.Id), Number(mote.X), Number(mote.Y), Digits(mote.VarX), Digits(mote.CovXy), Digits(mote.VarY), mote.Status,
        ]));
}
