namespace NanoMote.Estimation;

/// <summary>A rectangle along the axes.</summary>
internal sealed class Box
{
    public int MinX;
    public int MinY;
    public int MaxX;
    public int MaxY;
}
