using System.Text.Json;
using NanoMote.Deployments;
using static NanoMote.Reports.Markup;

namespace NanoMote.Reports;

/// <summary>What Page/playback.js moves over a map: rows of a time and then pixels, thinned to a bounded number.</summary>
internal static class Playback
{
    private const int MaxRows = 4000;

    public static string ToJson(ReportedRun run, int firstColour)
    {
        MapFrame frame = new(run.Field);
        return JsonSerializer.Serialize(new
        {
            stepS = run.Field.Deployment.StepS,
            tracks = run.Track.GroupBy(point => point.Target).Select((points, i) => new
            {
                target = points.Key,
                colour = Colour(firstColour + i),
                rows = Thin([.. points], MaxRows).Select(Row),
            }),
            truths = run.Truths.Select(truth =>
                Thin(truth.Points, MaxRows).Select(point => Position(point.TimeS, point.X, point.Y))),
        });

        object[] Position(double timeS, double x, double y) =>
            [Math.Round(timeS, 3), Math.Round(frame.X(x), 1), Math.Round(frame.Y(y), 1)];

        object[] Row(TrackPoint point)
        {
            (double along, double across, double degrees) = frame.Ellipse(point);
            return [.. Position(point.TimeS, point.X, point.Y), Math.Round(along, 1), Math.Round(across, 1), (int)degrees,
                point.Status];
        }
    }
}
