using System.Globalization;
using CsvHelper;

namespace NanoMote.Deployments;

/// <summary>Writes a track file. Times, positions and velocities have up to six decimals; covariances six digits.</summary>
internal static class TrackCsv
{
    public static void Write(TextWriter writer, IEnumerable<TrackPoint> points)
    {
        using CsvWriter csv = CsvWriter.Create(writer, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        csv.WriteRecord("time_s", "target", "x", "y", "vx", "vy", "var_x", "cov_xy", "var_y", "status");
        foreach (TrackPoint point in points)
        {
            csv.WriteRecord(
                Decimals(point.TimeS),
                point.Target.ToString(CultureInfo.InvariantCulture),
                Decimals(point.X),
                Decimals(point.Y),
                Decimals(point.Vx),
                Decimals(point.Vy),
                Digits(point.VarX),
                Digits(point.CovXy),
                Digits(point.VarY),
                point.Status);
        }
    }

    public static string Decimals(double value) =>
        Unsigned(value.ToString("F6", CultureInfo.InvariantCulture).TrimEnd('0').TrimEnd('.'));

    public static string Digits(double value) => Unsigned(value.ToString("g6", CultureInfo.InvariantCulture));

    private static string Unsigned(string number) => number == "-0" ? "0" : number;
}
