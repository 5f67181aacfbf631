using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static NanoMote.Reports.Markup;

namespace NanoMote.Reports;

/// <summary>A line of a chart.</summary>
internal sealed record Trace(string Name, string Colour, IReadOnlyList<(double X, double Y)> Points, bool IsDashed = false);

internal sealed record Bar(string Label, double Value, string Colour);

/// <summary>Draws the charts of one page as SVG, sized so that they can be read on a phone.</summary>
internal sealed partial class Charts
{
    private const int Width = 440;
    private const int MaxLetters = 20;

    private static readonly OxyColor _gridColour = OxyColor.Parse("#e5e9f0");

    private int _drawn;

    public XElement Lines(string xTitle, string yTitle, IEnumerable<Trace> traces)
    {
        PlotModel model = NewModel(left: 64);
        model.Axes.Add(NewAxis(AxisPosition.Bottom, xTitle));
        model.Axes.Add(NewAxis(AxisPosition.Left, yTitle));
        foreach (Trace trace in traces)
        {
            LineSeries series = new()
            {
                Color = OxyColor.Parse(trace.Colour),
                StrokeThickness = 1.5,
                LineStyle = trace.IsDashed ? LineStyle.Dash : LineStyle.Solid,
            };
            series.Points.AddRange(trace.Points.Select(point => new DataPoint(point.X, point.Y)));
            model.Series.Add(series);
        }

        return Export(model, 280);
    }

    public XElement Bars(string title, IReadOnlyList<Bar> bars)
    {
        PlotModel model =
            NewModel(left: 8 + (7.5 * bars.Select(bar => Math.Min(bar.Label.Length, MaxLetters)).DefaultIfEmpty().Max()));
        LinearAxis values = NewAxis(AxisPosition.Bottom, title);
        values.MaximumPadding = 0.18;
        model.Axes.Add(values);
        CategoryAxis names = new() { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, GapWidth = 0.4 };
        names.TickStyle = TickStyle.None;
        names.Labels.AddRange(bars.Select(bar => Short(bar.Label, MaxLetters)));
        model.Axes.Add(names);
        BarSeries series =
            new() { LabelFormatString = bars.Any(bar => bar.Value >= 100) ? "{0:N0}" : "{0:0.##}", LabelMargin = 6 };
        series.Items.AddRange(bars.Select(bar => new BarItem(bar.Value) { Color = OxyColor.Parse(bar.Colour) }));
        model.Series.Add(series);
        return Export(model, 56 + (22 * bars.Count));
    }

    /// <summary>The margins are set by hand, since the exporter can only guess the width of the reader's font.</summary>
    private static PlotModel NewModel(double left) => new()
    {
        PlotMargins = new(left, 0, 8, 40),
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        TextColor = OxyColor.Parse("#374151"),
        PlotAreaBorderColor = OxyColor.Parse("#cbd5e1"),
    };

    private static LinearAxis NewAxis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        Minimum = 0,
        IntervalLength = position == AxisPosition.Left ? 40 : 60,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = _gridColour,
        TickStyle = TickStyle.None,
        AxisTitleDistance = position == AxisPosition.Left ? 18 : 8,
    };

    [GeneratedRegex(@"(?<=\.[0-9])[0-9]+")]
    private static partial Regex SpareDecimals();

    private XElement Export(PlotModel model, int height)
    {
        XElement svg = XElement.Parse(SvgExporter.ExportToString(model, Width, height, isDocument: false));
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {height}");

        // Every chart numbers its clipping paths from one, and a page has one set of ids.
        _drawn++;
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" or "clip-path" => attribute.Value.Replace("clipPath", $"clip{_drawn}-", StringComparison.Ordinal),
                "points" => SpareDecimals().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }

        return svg;
    }
}
