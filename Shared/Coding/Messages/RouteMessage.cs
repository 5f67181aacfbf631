namespace NanoMote.Coding;

/// <summary>The leaders that a frame has still to pass after its receiver, the last of them first.</summary>
internal sealed class RouteMessage
{
    public const int MaxHops = 63;

    public readonly int[] Hops;
    public int Count;

    public RouteMessage(int maxHops)
    {
        Hops = new int[maxHops];
    }

    public void Write(BitWriter bits)
    {
        bits.Write(Count, 8);
        for (int i = 0; i < Count; i++)
        {
            bits.Write(Hops[i], 16);
        }
    }

    /// <summary>Reads the route, which more of the body follows.</summary>
    public bool TryRead(BitReader bits)
    {
        int count = bits.Read(8);
        if (count > Hops.Length)
        {
            return false;
        }

        Count = count;
        for (int i = 0; i < count; i++)
        {
            Hops[i] = bits.Read(16);
        }

        return !bits.Failed;
    }
}
