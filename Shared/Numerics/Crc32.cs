namespace NanoMote.Numerics;

/// <summary>The CRC-32 of zlib and Ethernet. Its table of 1 KB is not static, so it leaves the heap with its last user.</summary>
internal sealed class Crc32
{
    private const int Polynomial = unchecked((int)0xEDB88320);

    private readonly int[] _remainders = new int[256];

    public Crc32()
    {
        // The remainder is linear in the byte, so each bit's remainder doubles the entries that are known.
        int entry = Polynomial;
        for (int bit = 128; bit > 0; bit >>= 1)
        {
            for (int above = 0; above < 256; above += 2 * bit)
            {
                _remainders[above + bit] = _remainders[above] ^ entry;
            }

            entry = ((entry >> 1) & int.MaxValue) ^ (-(entry & 1) & Polynomial);
        }
    }

    /// <summary>The checksum of the first <paramref name="length"/> bytes.</summary>
    public int Of(byte[] bytes, int length)
    {
        int[] remainders = _remainders;
        int crc = -1;
        for (int i = 0; i < length; i++)
        {
            crc = remainders[(crc ^ bytes[i]) & 255] ^ ((crc >> 8) & 0xFFFFFF);
        }

        return ~crc;
    }
}
