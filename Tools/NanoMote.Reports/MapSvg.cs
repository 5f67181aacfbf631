using System.Globalization;
using System.Text;
using System.Xml.Linq;
using NanoMote.Deployments;
using NanoMote.Planning;
using static NanoMote.Reports.Markup;

namespace NanoMote.Reports;

/// <summary>Draws a field to scale, with its motes, the true paths and each target's track.</summary>
internal sealed class MapSvg(ReportedRun run, int firstColour = 0)
{
    /// <summary>How every map file begins.</summary>
    public const string Signature = "<!-- nanomote map -->";

    private const int MaxPoints = 4000;
    private const int MaxLabels = 32;
    private const string Ink = "#1f2937";
    private const string Faint = "#6b7280";

    private readonly MapFrame _frame = new(run.Field);

    public void Write(TextWriter writer) => writer.Write($"{Signature}\n{Draw()}\n");

    public XElement Draw() => Shape(
        "svg", At("viewBox", $"0 0 {MapFrame.Width} {_frame.Height}"), At("width", MapFrame.Width), At("height", _frame.Height),
        At("font-family", "system-ui, sans-serif"), At("font-size", 13), At("fill", Faint), At("role", "img"),
        Shape("title", Plain($"{run.Field.Deployment.Name}: the track of protocol {run.Protocol}")),
        Shape("rect", At("width", "100%"), At("height", "100%"), At("rx", 8), At("fill", "#fff")),
        Grid(),
        Shape("g", At("class", "paths"), At("fill", "none"), At("stroke-linejoin", "round"), At("stroke-linecap", "round"),
            run.Truths.Select(truth => TruePath(Line(Thin(truth.Points, MaxPoints).Select(p => (p.X, p.Y, true))))),
            run.Track.GroupBy(point => point.Target).Select((points, i) => Track([.. points], Colour(firstColour + i)))),
        run.Field.Nodes.Select(Mote),
        Legend());

    private static XElement TruePath(string line) => Shape("path", At("d", line), At("stroke", "#c7ccd4"), At("stroke-width", 5));

    private static XElement TrackPath(string line, string colour) =>
        Shape("path", At("d", line), At("stroke", colour), At("stroke-width", 1.6));

    private static XElement Label(double x, double y, string text, params object[] more) =>
        Shape("text", At("x", x), At("y", y), more, text);

    private static XElement Symbol(double x, double y, MoteSymbol symbol) => symbol switch
    {
        MoteSymbol.Sensor => Shape("circle", At("cx", x), At("cy", y), At("r", 4), At("fill", "#fff"), At("stroke", Ink)),
        MoteSymbol.Leader => Shape("rect", At("x", x - 5), At("y", y - 5), At("width", 10), At("height", 10), At("fill", Ink)),
        _ => Shape("path", At("d", $"M{x:0.#} {y - 9:0.#}l9 9-9 9-9-9z"), At("fill", "#f5b301"), At("stroke", Ink)),
    };

    private XElement Grid()
    {
        (Area all, Area area) = (_frame.Extent, run.Field.Deployment.Area);
        (double left, double top, double right, double bottom) =
            (_frame.X(all.MinX), _frame.Y(all.MaxY), _frame.X(all.MaxX), _frame.Y(all.MinY));
        double[] xs = [.. _frame.Ticks(all.MinX, all.MaxX)];
        double[] ys = [.. _frame.Ticks(all.MinY, all.MaxY)];
        string lines = string.Concat(xs.Select(x => $"M{_frame.X(x):0.#} {top:0.#}V{bottom:0.#}")
            .Concat(ys.Select(y => $"M{left:0.#} {_frame.Y(y):0.#}H{right:0.#}")));
        return Shape(
            "g",
            Shape("rect", At("x", _frame.X(area.MinX)), At("y", _frame.Y(area.MaxY)), At("width", area.Width * _frame.Scale),
                At("height", area.Height * _frame.Scale), At("fill", "#f8fafc"), At("stroke", "#cbd5e1")),
            Shape("path", At("d", lines), At("stroke", "#e5e9f0")),
            Shape("g", At("text-anchor", "middle"),
                xs.Select((x, i) => Label(_frame.X(x), bottom + 26, $"{x:0.#########}{(i == xs.Length - 1 ? " m" : "")}"))),
            Shape("g", At("text-anchor", "end"), ys.Select(y => Label(left - 12, _frame.Y(y) + 4, $"{y:0.#########}"))));
    }

    /// <summary>The line is broken wherever the status is not <c>tracking</c>. A dot marks its end.</summary>
    private XElement Track(TrackPoint[] points, string colour) => Shape(
        "g",
        TrackPath(Line(Thin(points, MaxPoints).Select(p => (p.X, p.Y, p.Status == TrackPoint.Tracking))), colour),
        Shape("circle", At("cx", _frame.X(points[^1].X)), At("cy", _frame.Y(points[^1].Y)), At("r", 4), At("fill", colour)));

    private string Line(IEnumerable<(double X, double Y, bool IsDrawn)> points)
    {
        StringBuilder line = new();
        bool isJoined = false;
        foreach ((double x, double y, bool isDrawn) in points)
        {
            if (isDrawn)
            {
                line.Append(CultureInfo.InvariantCulture, $"{(isJoined ? ' ' : 'M')}{_frame.X(x):0.#},{_frame.Y(y):0.#}");
            }

            isJoined = isDrawn;
        }

        return line.ToString();
    }

    private XElement Mote(Node node)
    {
        (double x, double y) = (_frame.X(node.X), _frame.Y(node.Y));
        MoteSymbol symbol = node == run.Field.Gateway ? MoteSymbol.Gateway
            : node.IsLeader ? MoteSymbol.Leader
            : MoteSymbol.Sensor;
        bool isRight = x > MapFrame.Width * 0.75;
        return Shape(
            "g", Shape("title", Plain(node.Id)), Symbol(x, y, symbol),
            run.Field.Nodes.Count > MaxLabels ? null : Label(
                x + (isRight ? -8 : 8), y - 8, Short(node.Id, 18), At("fill", Ink),
                At("text-anchor", isRight ? "end" : "start")));
    }

    private XElement Legend()
    {
        const double Y = 18;
        List<(string Name, Func<double, XElement> Draw)> keys =
        [
            ("sensor", x => Symbol(x, Y, MoteSymbol.Sensor)),
            ("leader", x => Symbol(x, Y, MoteSymbol.Leader)),
            ("gateway", x => Symbol(x, Y, MoteSymbol.Gateway)),
            ("track", x => TrackPath($"M{x - 12} {Y}h20", Colour(firstColour))),
        ];
        if (run.Truths.Count > 0)
        {
            keys.Add(("true path", x => TruePath($"M{x - 12} {Y}h20")));
        }

        return Shape("g", keys.Select((key, i) =>
        {
            double x = (MapFrame.Width / 2) + ((i - (keys.Count / 2.0) + 0.2) * 128);
            return new[] { key.Draw(x), Label(x + 14, Y + 5, key.Name) };
        }));
    }

    private enum MoteSymbol
    {
        Sensor,
        Leader,
        Gateway,
    }
}
