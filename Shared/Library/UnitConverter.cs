using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Library;

/// <summary>
/// Converts between millimetres and the unit that makes the area and its anchors <see cref="Units.Span"/> across.
/// </summary>
internal sealed class UnitConverter
{
    public readonly int OriginXMm;
    public readonly int OriginYMm;

    private readonly long _spanMm;

    public UnitConverter(TrackerSettings settings, Anchor[] anchors)
    {
        long minX = settings.MinXMm, minY = settings.MinYMm, maxX = settings.MaxXMm, maxY = settings.MaxYMm;
        for (int i = 0; i < anchors.Length; i++)
        {
            minX = Fixed.Min(minX, anchors[i].XMm);
            minY = Fixed.Min(minY, anchors[i].YMm);
            maxX = Fixed.Max(maxX, anchors[i].XMm);
            maxY = Fixed.Max(maxY, anchors[i].YMm);
            _spanMm = Fixed.Max(_spanMm, anchors[i].HeightMm);
        }

        OriginXMm = (int)minX;
        OriginYMm = (int)minY;
        _spanMm = Fixed.Max(_spanMm, Fixed.Max(maxX - minX, maxY - minY));
    }

    public long Length(long mm) => mm * Units.Span / _spanMm;

    public int X(int mm) => (int)Length(mm - OriginXMm);

    public int Y(int mm) => (int)Length(mm - OriginYMm);

    /// <summary>A noise or a movement, held to what the filter can resolve without overflow.</summary>
    public int Resolved(long mm) => (int)Fixed.Clamp(Length(mm), Units.Finest, Units.Fastest);

    public int Millimetres(long length) => (int)(((length * _spanMm) + (Units.Span / 2)) >> 24);
}
