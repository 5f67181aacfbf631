using System;

namespace NanoMote.Swarm;

/// <summary>Sums of weights of any size, as integers that share the binary exponent of the largest weight so far.</summary>
internal sealed class ScaledSums
{
    /// <summary>The exponent of sums that are empty.</summary>
    public const int Empty = -(1 << 20);

    public readonly long[] Values;

    /// <summary>Each sum is its value times 2 to this power.</summary>
    public int Exponent = Empty;

    public ScaledSums(int count)
    {
        Values = new long[count];
    }

    public void Clear()
    {
        Array.Clear(Values, 0, Values.Length);
        Exponent = Empty;
    }

    /// <summary>Makes room for terms of an exponent, and gives the bits by which to shift them right.</summary>
    public int Admit(int exponent)
    {
        int shift = Exponent - exponent;
        if (shift >= 0)
        {
            return shift < 62 ? shift : 62;
        }

        long[] values = Values;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = shift > -62 ? values[i] >> -shift : 0;
        }

        Exponent = exponent;
        return 0;
    }
}
