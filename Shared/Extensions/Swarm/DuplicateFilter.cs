using System;

namespace NanoMote.Swarm;

/// <summary>
/// Which posts have been heard in this step, a bit for each mote and kind of post. It replaces the link's replay guard, which
/// would have to search a table of hundreds. Addresses rise with x, so those that send in one step lie in a short range.
/// </summary>
internal sealed class DuplicateFilter
{
    private readonly int[] _bits;

    public DuplicateFilter(int addresses)
    {
        _bits = new int[(addresses + 15) >> 4];
    }

    public void Clear() => Array.Clear(_bits, 0, _bits.Length);

    /// <summary>Marks a post as heard. False if it was already.</summary>
    public bool TryMark(int address, bool isWeights)
    {
        int word = (address >> 4) % _bits.Length;
        int bit = (isWeights ? 1 << 16 : 1) << (address & 15);
        int before = _bits[word];
        _bits[word] = before | bit;
        return (before & bit) == 0;
    }
}
