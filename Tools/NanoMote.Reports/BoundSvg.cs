using NanoMote.Deployments;
using NanoMote.Simulation;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NanoMote.Reports;

/// <summary>Draws a <see cref="BoundMap"/> to scale, with its sensors and the positions suggested for more.</summary>
internal static class BoundSvg
{
    private const double LongSide = 640;
    private const double MinSide = 160;
    private const double MinWidth = 640;

    // The picture shows this much more than the field, so that no sensor is cut by its edge.
    private const double Room = 1.06;

    private static readonly OxyThickness _margins = new(64, 8, 96, 48);

    public static string Draw(string name, BoundMap map, IReadOnlyList<(double X, double Y)> suggested)
    {
        (double X, double Y)[] sensors = [.. map.Sensors.Select(node => (node.X, node.Y))];
        Area shown = map.Area.Including(sensors);
        (double middleX, double middleY) = shown.At(0.5, 0.5);
        double pixelM = Room * shown.Span / LongSide;
        double width = Math.Max(Room * shown.Width / pixelM, MinWidth);
        double height = Math.Max(Room * shown.Height / pixelM, MinSide);
        PlotModel plot = new()
        {
            Title = $"{name}: the least RMS error of a fix",
            Subtitle = "Dots are sensors; numbered diamonds are the best places for more.",
            DefaultFont = "sans-serif",
            Background = OxyColors.White,
            PlotMargins = _margins,
        };
        plot.Axes.Add(Side(AxisPosition.Bottom, "x, m", middleX, width * pixelM));
        plot.Axes.Add(Side(AxisPosition.Left, "y, m", middleY, height * pixelM));

        // A few blind cells would leave one colour for all the others.
        double[] sorted = [.. map.ErrorsM.Order()];
        OxyPalette palette = OxyPalettes.Viridis(64);
        plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = "Error, m",
            Palette = palette,
            Minimum = 0,
            Maximum = Math.Min(sorted[^1], 5 * sorted[sorted.Length / 2]),
            HighColor = palette.Colors[^1],
        });
        plot.Series.Add(Heat(map));
        plot.Series.Add(Dots(sensors));
        foreach ((int i, (double x, double y)) in suggested.Index())
        {
            plot.Annotations.Add(new PointAnnotation
            {
                X = x,
                Y = y,
                Shape = MarkerType.Diamond,
                Size = 10,
                Fill = OxyColors.Orange,
                Text = $"{i + 1}",
                TextMargin = -10,
                TextVerticalAlignment = VerticalAlignment.Middle,
            });
        }

        // The titles and the padding take the rest.
        return SvgExporter.ExportToString(
            plot, width + _margins.Left + _margins.Right + 16, height + _margins.Top + _margins.Bottom + 60, isDocument: true);
    }

    private static LinearAxis Side(AxisPosition position, string title, double middleM, double lengthM) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 16,
        Minimum = middleM - (lengthM / 2),
        Maximum = middleM + (lengthM / 2),
    };

    private static HeatMapSeries Heat(BoundMap map)
    {
        double[,] errorsM = new double[map.Columns, map.Rows];
        for (int cell = 0; cell < map.ErrorsM.Count; cell++)
        {
            errorsM[cell % map.Columns, cell / map.Columns] = map.ErrorsM[cell];
        }

        ((double x0, double y0), (double x1, double y1)) = (map.CentreOf(0), map.CentreOf(map.ErrorsM.Count - 1));
        return new() { X0 = x0, Y0 = y0, X1 = x1, Y1 = y1, Data = errorsM, Interpolate = false };
    }

    private static LineSeries Dots((double X, double Y)[] points)
    {
        LineSeries series = new()
        {
            LineStyle = LineStyle.None,
            MarkerType = MarkerType.Circle,
            MarkerSize = points.Length > 200 ? 1.5 : 4,
            MarkerFill = OxyColors.White,
            MarkerStroke = OxyColors.Black,
        };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        return series;
    }
}
