using NanoMote.Coding;

namespace NanoMote.Swarm;

/// <summary>The gateway's broadcast for the next step: the disc whose motes are the particles, and the total weight.</summary>
internal sealed class Call
{
    public int X;
    public int Y;
    public int Radius;

    /// <summary>Whether the disc starts afresh with even weights, as in a search.</summary>
    public bool IsFresh;

    /// <summary>The binary logarithm of the last step's total weight, rounded down.</summary>
    public int Exponent;

    public void Write(BitWriter bits)
    {
        bits.Write(X, 16);
        bits.Write(Y, 16);
        bits.Write(Radius, 16);
        bits.Write(Exponent + Post.MaxExponent, 16);
        bits.WriteFlag(IsFresh);
    }

    /// <summary>False if the body is malformed or its radius is beyond a limit.</summary>
    public bool TryRead(BitReader bits, int maxRadius)
    {
        X = bits.ReadAligned16();
        Y = bits.ReadAligned16();
        Radius = bits.ReadAligned16();
        Exponent = bits.ReadAligned16() - Post.MaxExponent;
        IsFresh = bits.ReadFlag();
        return bits.EndedCleanly() && Radius > 0 && Radius <= maxRadius && Exponent <= Post.MaxExponent;
    }
}
