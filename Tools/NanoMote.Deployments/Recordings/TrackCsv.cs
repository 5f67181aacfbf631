using static NanoMote.Deployments.CsvOutput;

namespace NanoMote.Deployments;

/// <summary>Writes a track file.</summary>
internal static class TrackCsv
{
    public static void Write(TextWriter writer, IEnumerable<TrackPoint> points) => CsvOutput.Write(
        writer,
        ["time_s", "target", "x", "y", "vx", "vy", "var_x", "cov_xy", "var_y", "status"],
        points.Select(point => (string[])
        [
            Number(point.TimeS), Number(point.Target), Number(point.X), Number(point.Y), Number(point.Vx), Number(point.Vy),
            Digits(point.VarX), Digits(point.CovXy), Digits(point.VarY), point.Status,
        ]));
}
