using System.Text.Json.Serialization;

namespace NanoMote.Deployments;

internal sealed record Area(double MinX, double MinY, double MaxX, double MaxY)
{
    [JsonIgnore]
    public double Width => MaxX - MinX;

    [JsonIgnore]
    public double Height => MaxY - MinY;

    /// <summary>The longer side.</summary>
    [JsonIgnore]
    public double Span => Math.Max(Width, Height);

    [JsonIgnore]
    public double Diagonal => double.Hypot(Width, Height);

    /// <summary>The least box that holds some points, of which there must be one.</summary>
    public static Area Around(IEnumerable<(double X, double Y)> points) =>
        new Area(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue).Including(points);

    /// <summary>The least box that holds this one and some points.</summary>
    public Area Including(IEnumerable<(double X, double Y)> points) => points.Aggregate(this, (box, point) => new Area(
        Math.Min(box.MinX, point.X), Math.Min(box.MinY, point.Y), Math.Max(box.MaxX, point.X), Math.Max(box.MaxY, point.Y)));

    /// <summary>This box with a margin all round.</summary>
    public Area Grown(double marginM) => new(MinX - marginM, MinY - marginM, MaxX + marginM, MaxY + marginM);

    /// <summary>The point that is a part of the way across and a part of the way up.</summary>
    public (double X, double Y) At(double across, double up) => (MinX + (across * Width), MinY + (up * Height));

    public bool Contains(double x, double y) => x >= MinX && x <= MaxX && y >= MinY && y <= MaxY;
}
