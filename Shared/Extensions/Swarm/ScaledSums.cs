using System;

namespace NanoMote.Swarm;

/// <summary>Sums in block floating point: integers that share the binary exponent of the largest term so far.</summary>
internal sealed class ScaledSums
{
    // Far below any post's exponent, so that the first term sets the scale.
    private const int MinExponent = -(1 << 20);

    public readonly long[] Values;

    /// <summary>Each sum is its value times 2 to this power.</summary>
    public int Exponent = MinExponent;

    public ScaledSums(int count)
    {
        Values = new long[count];
    }

    public void Clear()
    {
        Array.Clear(Values, 0, Values.Length);
        Exponent = MinExponent;
    }

    /// <summary>Rescales the sums if terms of an exponent need it, and gives the bits by which to shift those right.</summary>
    public int Align(int exponent)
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
