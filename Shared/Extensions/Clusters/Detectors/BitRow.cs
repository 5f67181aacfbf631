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

    public bool Has(int place) => ((_words[place >> 5] >> (place & 31)) & 1) != 0;

    public void Put(int place, bool isSet) =>
        _words[place >> 5] = (_words[place >> 5] & ~(1 << (place & 31))) | ((isSet ? 1 : 0) << (place & 31));

    public void Clear() => System.Array.Clear(_words, 0, _words.Length);

    public void Write(BitWriter bits, int count)
    {
        for (int place = 0; place < count; place++)
        {
            bits.WriteFlag(Has(place));
        }
    }

    /// <summary>Reads the first so many bits, clears the rest, and gives the number that are set.</summary>
    public int Read(BitReader bits, int count)
    {
        Clear();
        int set = 0;
        for (int place = 0; place < count; place++)
        {
            if (bits.ReadFlag())
            {
                Put(place, true);
                set++;
            }
        }

        return set;
    }
}
