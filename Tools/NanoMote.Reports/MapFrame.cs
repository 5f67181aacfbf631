using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Reports;

/// <summary>Places a field on a picture, to scale and with y up.</summary>
internal sealed class MapFrame
{
    public const double Width = 720;
    public const double Side = 56;

    private const double Top = 62;
    private const double Bottom = 56;
    private const double MaxDepth = 560;

    public MapFrame(Field field)
    {
        Extent = field.Extent;
        Scale = Math.Min((Width - (2 * Side)) / Extent.Width, MaxDepth / Extent.Height);
        double roughM = 84 / Scale;
        double decadeM = Math.Pow(10, Math.Floor(Math.Log10(roughM)));
        GridM = decadeM * (roughM / decadeM) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>The box around the area and the motes.</summary>
    public Area Extent { get; }

    /// <summary>Pixels a metre.</summary>
    public double Scale { get; }

    public double GridM { get; }

    public double Height => Math.Ceiling(Top + (Extent.Height * Scale) + Bottom);

    public double X(double metres) => (Width / 2) + ((metres - Extent.MinX - (Extent.Width / 2)) * Scale);

    public double Y(double metres) => Top + ((Extent.MaxY - metres) * Scale);

    /// <summary>The round numbers between two coordinates.</summary>
    public IEnumerable<double> Ticks(double min, double max)
    {
        double first = Math.Ceiling((min / GridM) - 1e-9);
        int count = (int)(Math.Floor((max / GridM) + 1e-9) - first) + 1;
        return Enumerable.Range(0, count).Select(i => Math.Round((first + i) * GridM, 9) + 0.0);
    }

    /// <summary>The half axes, in pixels, and the clockwise angle in degrees of an estimate's 95 % ellipse.</summary>
    public (double Long, double Short, double Degrees) Ellipse(TrackPoint point)
    {
        double mean = (point.VarX + point.VarY) / 2;
        double spread = double.Hypot((point.VarX - point.VarY) / 2, point.CovXy);
        return (Axis(mean + spread), Axis(mean - spread), -Math.Atan2(2 * point.CovXy, point.VarX - point.VarY) * 90 / Math.PI);

        double Axis(double variance) => Math.Sqrt(ErrorEllipse.Limit * Math.Max(variance, 0)) * Scale;
    }
}
