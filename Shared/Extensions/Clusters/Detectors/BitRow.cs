using NanoMote.Coding;

namespace NanoMote.Detectors;

/// <summary>One bit for each of some sensors.</summary>
internal sealed class BitRow
{
    private readonly int[] _words;

    public BitRow(int size)
    {
        _words = new int[(size + 31) >> 5];
    }

    public bool Has(int index) => ((_words[index >> 5] >> (index & 31)) & 1) != 0;

    public void Put(int index, bool isSet) =>
        _words[index >> 5] = (_words[index >> 5] & ~(1 << (index & 31))) | ((isSet ? 1 : 0) << (index & 31));

    public void Clear() => System.Array.Clear(_words, 0, _words.Length);

    public void Write(BitWriter bits, int count)
    {
        for (int index = 0; index < count; index++)
        {
            bits.WriteFlag(Has(index));
        }
    }

    /// <summary>Reads the first so many bits, clears the rest, and gives the number that are set.</summary>
    public int Read(BitReader bits, int count)
    {
        Clear();
        int set = 0;
        for (int index = 0; index < count; index++)
        {
            if (bits.ReadFlag())
            {
                Put(index, true);
                set++;
            }
        }

        return set;
    }
}
