using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Cli;

/// <summary>Draws a track among its motes in characters, to scale.</summary>
internal static class TextMap
{
    private const int MaxColumns = 76;
    private const int MaxRows = 22;

    // A small field is shown whole; of a larger one, the part around the path.
    private const int MaxMotesShownWhole = 40;

    public static string Draw(Field field, IReadOnlyList<TrackPoint> track, IReadOnlyList<Truth> truths)
    {
        TrackPoint[] tracked = [.. track.Where(point => point.Status == TrackPoint.Tracking)];
        bool several = tracked.Any(point => point.Target != 1);
        (double X, double Y)[] estimates = [.. tracked.Select(point => (point.X, point.Y))];
        (double X, double Y)[] path = [.. truths.SelectMany(truth => truth.Points).Select(point => (point.X, point.Y))];
        (double X, double Y)[] motes = [.. field.Nodes.Select(node => (node.X, node.Y))];
        bool whole = motes.Length <= MaxMotesShownWhole || estimates.Length + path.Length == 0;
        Area shown = Area.Around([.. estimates, .. path, .. whole ? motes : []]);

        // A character is about twice as tall as it is wide.
        double columnM = Math.Max(Math.Max(shown.Width / (MaxColumns - 1), shown.Height / (2 * (MaxRows - 1))), 1e-6);
        int columns = whole ? (int)Math.Round(shown.Width / columnM) + 1 : MaxColumns;
        int rows = (int)Math.Round(shown.Height / columnM / 2) + 1;
        double leftM = (shown.MinX + shown.MaxX - ((columns - 1) * columnM)) / 2;
        char[][] cells = [.. Enumerable.Range(0, rows).Select(_ => new string(' ', columns).ToCharArray())];
        Mark(path, '.');
        Array.ForEach(tracked, point => Mark([(point.X, point.Y)], several ? (char)('0' + (point.Target % 10)) : '*'));
        Mark(field.Sensors.Select(node => (node.X, node.Y)), 'o');
        Mark(field.Leaders.Where(node => node.Sensor == null).Select(node => (node.X, node.Y)), 'L');
        Mark([(field.Gateway.X, field.Gateway.Y)], 'G');

        string edge = $"+{new string('-', columns)}+";
        string key = $" {(several ? "1 2 ... estimates, by track" : "* estimate")}   {(truths.Count == 0 ? "" : ". truth   ")}"
            + $"o sensor   L leader   G gateway   ({columns * columnM:G3} m across)";
        return string.Join(Environment.NewLine, [edge, .. cells.Select(row => $"|{new string(row)}|"), edge, key]);

        void Mark(IEnumerable<(double X, double Y)> points, char mark)
        {
            foreach ((double x, double y) in points)
            {
                double column = Math.Round((x - leftM) / columnM);
                double row = Math.Round((shown.MaxY - y) / columnM / 2);
                if (column >= 0 && column < columns && row >= 0 && row < rows)
                {
                    cells[(int)row][(int)column] = mark;
                }
            }
        }
    }
}
