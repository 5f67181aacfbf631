namespace NanoMote.Coding;

/// <summary>Reads what <see cref="BitWriter"/> wrote. Bad input sets <see cref="Failed"/> and reads as zero.</summary>
internal sealed class BitReader(byte[] bytes)
{
    // The largest value that a count's leading one can stand for.
    private const int MaxLeading = 1 << 30;

    public bool Failed;

    private byte[] _bytes = bytes;
    private int _at;
    private int _limit;
    private int _pending;
    private int _pendingBits;

    public void Begin(byte[] bytes, int start, int limit)
    {
        _bytes = bytes;
        _at = start;
        _limit = limit;
        _pending = 0;
        _pendingBits = 0;
        Failed = false;
    }

    /// <summary>Reads up to 24 bits.</summary>
    public int Read(int bits)
    {
        int pending = _pending;
        int left = _pendingBits - bits;
        while (left < 0)
        {
            if (_at == _limit)
            {
                return Fail();
            }

            pending = (pending << 8) | _bytes[_at++];
            left += 8;
        }

        int value = pending >> left;
        _pending = pending - (value << left);
        _pendingBits = left;
        return value;
    }

    /// <summary>Reads 16 bits that start on a byte, at half the cost of <see cref="Read"/>.</summary>
    public int ReadAligned16()
    {
        int at = _at;
        if (at + 2 > _limit)
        {
            return Fail();
        }

        _at = at + 2;
        return (256 * _bytes[at]) + _bytes[at + 1];
    }

    public int Read32() => (Read(16) << 16) | Read(16);

    public bool ReadFlag()
    {
        if (_pendingBits == 0)
        {
            return Read(1) != 0;
        }

        int pending = _pending;
        return (_pending = pending & ((1 << --_pendingBits) - 1)) != pending;
    }

    /// <summary>Reads a count, and fails if it is above <paramref name="max"/>.</summary>
    public int ReadCount(int order, int max = int.MaxValue) => FinishCount(Read(order + 1), order, max);

    /// <summary>As <see cref="ReadCount"/>, given its first <paramref name="order"/> + 1 bits.</summary>
    public int FinishCount(int shifted, int order, int max)
    {
        // Each zero before the leading one means two more bits.
        for (int min = 1 << order; shifted < min; min <<= 1)
        {
            if (Failed || min == MaxLeading)
            {
                return Fail();
            }

            shifted = (shifted << 2) | Read(2);
        }

        shifted -= 1 << order;
        return shifted > max ? Fail() : shifted;
    }

    /// <summary>Reads a signed value, and fails if it is larger than <paramref name="max"/>, which is up to 2^29.</summary>
    public int ReadSigned(int order, int max = 1 << 29)
    {
        int count = FinishCount(Read(order + 1), order, 2 * max);
        return (count >> 1) ^ -(count & 1);
    }

    /// <summary>Whether all went well and exactly so many bits are left, apart from those that fill the last byte.</summary>
    public bool Holds(int bits) => !Failed && (((_limit - _at) << 3) + _pendingBits - bits) >> 3 == 0;

    /// <summary>Whether all went well and only the zeros that fill the last byte are left.</summary>
    public bool EndedCleanly() => !Failed && _at == _limit && _pending == 0;

    private int Fail()
    {
        Failed = true;
        return 0;
    }
}
