using NanoMote.Coding;

namespace NanoMote.Swarm;

/// <summary>What a mote broadcasts, with its position: its reading, or its weight for each heading.</summary>
internal sealed class Post
{
    // The values of Type, as they go on the air.
    public const int Silent = 0;
    public const int Detected = 1;
    public const int Weights = 2;

    /// <summary>A weight's binary exponent is at most this in size.</summary>
    public const int MaxExponent = (1 << 15) - 1;

    /// <summary>From 0 to 255; each times 2 to the <see cref="Exponent"/> is a weight.</summary>
    public readonly int[] Mantissas = new int[SwarmConfig.Headings];

    public int X;
    public int Y;
    public int Type;
    public int Exponent;

    public void Write(BitWriter bits)
    {
        bits.Write(X, 16);
        bits.Write(Y, 16);
        bits.Write(Type, 8);
        if (Type == Weights)
        {
            bits.Write(Exponent + MaxExponent, 16);
            for (int heading = 0; heading < SwarmConfig.Headings; heading++)
            {
                bits.Write(Mantissas[heading], 8);
            }
        }
    }

    public bool TryRead(BitReader bits)
    {
        X = bits.ReadAligned16();
        Y = bits.ReadAligned16();
        Type = bits.Read(8);
        if (Type != Weights)
        {
            return Type < Weights && bits.EndedCleanly();
        }

        Exponent = bits.ReadAligned16() - MaxExponent;
        int all = 0;
        for (int heading = 0; heading < SwarmConfig.Headings; heading += 2)
        {
            int pair = bits.ReadAligned16();
            Mantissas[heading] = pair >> 8;
            Mantissas[heading + 1] = pair & 255;
            all |= pair;
        }

        return all != 0 && Exponent <= MaxExponent && bits.EndedCleanly();
    }
}
