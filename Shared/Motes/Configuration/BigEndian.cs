namespace NanoMote.Motes;

/// <summary>32-bit words in stored files.</summary>
internal static class BigEndian
{
    public static int Read(byte[] bytes, int offset)
    {
        int word = 0;
        for (int i = offset; i < offset + 4; i++)
        {
            word = (word << 8) | bytes[i];
        }

        return word;
    }

    public static void Write(byte[] bytes, int offset, int word)
    {
        for (int i = offset + 3; i >= offset; i--)
        {
            bytes[i] = unchecked((byte)word);
            word >>= 8;
        }
    }
}
