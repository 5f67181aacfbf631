using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>How far a step's chain of leaders has come. It is the payload of a hand-off.</summary>
internal sealed class Chain
{
    // Limits of the frame format, which has three bits for the hops and lists every leader that was asked.
    public const int MaxHops = 8;
    public const int MaxRefusals = 10;

    /// <summary>The leaders that have had their turn, or have refused it.</summary>
    public readonly LeaderSet Visited = new(MaxHops + MaxRefusals);

    public int Hops;

    /// <summary>How many readings have been taken in.</summary>
    public int Used;

    /// <summary>Whether the last leader that had readings found that none of them fitted.</summary>
    public bool WasContradicted;

    public void Clear()
    {
        Visited.Count = Hops = Used = 0;
        WasContradicted = false;
    }

    public void Write(BitWriter bits, int step)
    {
        bits.Write(Hops - 1, 3);
        bits.Write(Used, 5);
        bits.WriteFlag(WasContradicted);
        Visited.Write(bits, step);
    }

    public void Read(BitReader bits, int step)
    {
        Hops = bits.Read(3) + 1;
        Used = bits.Read(5);
        WasContradicted = bits.ReadFlag();
        Visited.Read(bits, step);
    }
}
