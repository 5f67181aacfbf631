namespace NanoMote.Coding;

/// <summary>Writes bits into a byte array, most significant first.</summary>
internal sealed class BitWriter(byte[] bytes)
{
    /// <summary>Whether something did not fit. What was written is then useless.</summary>
    public bool Overflowed;

    private readonly byte[] _bytes = bytes;
    private int _at;
    private int _limit;
    private long _pending;
    private int _pendingBits;

    /// <summary>Starts again at byte <paramref name="start"/>, with room up to <paramref name="limit"/>.</summary>
    public void Begin(int start, int limit)
    {
        _at = start;
        _limit = limit;
        _pendingBits = 0;
        Overflowed = false;
    }

    /// <summary>Writes a value from 0 to 2^bits - 1, in at most 48 bits.</summary>
    public void Write(long value, int bits)
    {
        long pending = _pending = (_pending << bits) | value;
        int left = _pendingBits + bits;
        while (left >= 8)
        {
            left -= 8;
            if (_at == _limit)
            {
                Overflowed = true;
            }
            else
            {
                _bytes[_at++] = unchecked((byte)(pending >> left));
            }
        }

        _pendingBits = left;
    }

    /// <summary>Writes any value, in two's complement.</summary>
    public void Write32(int value) => Write(((long)((value >> 16) & 0xFFFF) << 16) + (value & 0xFFFF), 32);

    public void WriteFlag(bool flag) => Write(flag ? 1 : 0, 1);

    /// <summary>
    /// Writes a value from 0 to 2^30 in the exponential Golomb code of an order: value + 2^order in binary, after as many
    /// zeros as that has digits beyond order + 1.
    /// </summary>
    public void WriteCount(int value, int order)
    {
        int shifted = value + (1 << order);
        int zeros = 0;
        for (int rest = shifted >> (order + 1); rest != 0; rest >>= 1)
        {
            zeros++;
        }

        if (zeros != 0)
        {
            Write(0, zeros);
        }

        Write(shifted, zeros + order + 1);
    }

    /// <summary>Writes a value up to 2^29 in size as a count, in the sequence 0, -1, 1, -2, 2.</summary>
    public void WriteSigned(int value, int order) => WriteCount((value << 1) ^ (value >> 31), order);

    /// <summary>Fills the last byte with zeros and gives the index after it.</summary>
    public int End()
    {
        if (_pendingBits != 0)
        {
            Write(0, 8 - _pendingBits);
        }

        return _at;
    }
}
