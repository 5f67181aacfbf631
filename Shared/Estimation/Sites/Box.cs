namespace NanoMote.Estimation;

/// <summary>A rectangle along the axes.</summary>
internal sealed class Box
{
    public int MinX;
    public int MinY;
    public int MaxX;
    public int MaxY;

    /// <summary>How far a point is from the nearest side; negative outside.</summary>
    public int Depth(int x, int y)
    {
        int across = x - MinX < MaxX - x ? x - MinX : MaxX - x;
        int up = y - MinY < MaxY - y ? y - MinY : MaxY - y;
        return across < up ? across : up;
    }
}
