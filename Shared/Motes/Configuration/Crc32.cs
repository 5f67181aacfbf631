namespace NanoMote.Motes;

/// <summary>The CRC-32 of zlib and Ethernet. Its table is not static, so that it leaves the heap after start-up.</summary>
internal sealed class Crc32
{
    public readonly int Value;

    public Crc32(byte[] bytes, int length)
    {
        const int Polynomial = unchecked((int)0xEDB88320);
        int[] table = new int[16];
        int entry = Polynomial;
        for (int bit = 8; bit > 0; bit >>= 1)
        {
            for (int above = 0; above < 16; above += 2 * bit)
            {
                table[above + bit] = table[above] ^ entry;
            }

            entry = ((entry >> 1) & int.MaxValue) ^ (-(entry & 1) & Polynomial);
        }

        int crc = -1;
        for (int i = 0; i < length; i++)
        {
            crc ^= bytes[i];
            crc = ((crc >> 4) & 0x0FFFFFFF) ^ table[crc & 15];
            crc = ((crc >> 4) & 0x0FFFFFFF) ^ table[crc & 15];
        }

        Value = ~crc;
    }
}
