using System.Globalization;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>A picture to draw under the field, and the rectangle in metres that it covers.</summary>
internal sealed record FloorPlan(byte[] Image, string ContentType, Area Box)
{
    private const int MaxMegabytes = 32;

    private static readonly Dictionary<string, string> _types = new(StringComparer.OrdinalIgnoreCase)
    {
        [".png"] = "image/png",
        [".jpg"] = "image/jpeg",
        [".jpeg"] = "image/jpeg",
        [".webp"] = "image/webp",
        [".svg"] = "image/svg+xml",
    };

    /// <param name="path">The picture.</param>
    /// <param name="box">Its edges as "min_x,min_y,max_x,max_y", or null for those of the area.</param>
    /// <param name="area">The field's.</param>
    public static FloorPlan Load(string path, string? box, Area area)
    {
        if (!_types.TryGetValue(Path.GetExtension(path), out string? type))
        {
            throw new InputException(
                $"{Wording.Show(path)}: a browser cannot show this. Save it as one of: {Wording.List(_types.Keys)}.");
        }

        try
        {
            return new FileInfo(path).Length <= MaxMegabytes << 20
                ? new(File.ReadAllBytes(path), type, box is null ? area : ParseBox(box))
                : throw new InputException($"{path}: it is over {MaxMegabytes} MB. Scale it down.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: it cannot be read ({error.Message}). Check the path.");
        }
    }

    private static Area ParseBox(string text)
    {
        double[] edges =
        [
            .. text.Split(',').Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double edge) ? edge : double.NaN),
        ];
        return edges is [var minX, var minY, var maxX, var maxY] && edges.All(double.IsFinite) && minX < maxX && minY < maxY
            ? new(minX, minY, maxX, maxY)
            : throw new InputException(
                $"--plan-box needs the picture's left, bottom, right and top in metres, such as -1,-1,5,4, "
                + $"not {Wording.Quote(text)}.");
    }
}
