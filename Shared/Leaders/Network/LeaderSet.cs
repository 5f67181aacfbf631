using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>A few leaders' addresses, each kept up to some step. A full set drops its oldest.</summary>
internal sealed class LeaderSet
{
    private const int MaxSteps = 1 << 12;

    public int Count;

    private readonly int[] _addresses;
    private readonly int[] _untilSteps;

    public LeaderSet(int capacity)
    {
        _addresses = new int[capacity];
        _untilSteps = new int[capacity];
    }

    public bool Contains(int address) => Search.IndexOf(_addresses, Count, address) >= 0;

    public void Add(int address, int untilStep)
    {
        if (Contains(address))
        {
            return;
        }

        if (Count == _addresses.Length)
        {
            RemoveAt(0);
        }

        _addresses[Count] = address;
        _untilSteps[Count++] = untilStep;
    }

    /// <summary>Drops those whose time ended before a step.</summary>
    public void Expire(int step)
    {
        for (int index = Count - 1; index >= 0; index--)
        {
            if (_untilSteps[index] < step)
            {
                RemoveAt(index);
            }
        }
    }

    public int Digest(int digest)
    {
        for (int index = 0; index < Count; index++)
        {
            digest = Hash.Mix(Hash.Mix(digest, _addresses[index]), _untilSteps[index]);
        }

        return digest;
    }

    /// <summary>Writes a set in which no one's time ended before <paramref name="step"/>.</summary>
    public void Write(BitWriter bits, int step)
    {
        bits.WriteCount(Count, 0);
        for (int index = 0; index < Count; index++)
        {
            bits.Write(_addresses[index], 16);
            bits.WriteCount(_untilSteps[index] - step, 0);
        }
    }

    public void Read(BitReader bits, int step)
    {
        Count = bits.ReadCount(0, _addresses.Length);
        for (int index = 0; index < Count; index++)
        {
            _addresses[index] = bits.Read(16);
            _untilSteps[index] = step + bits.ReadCount(0, MaxSteps);
        }
    }

    private void RemoveAt(int index)
    {
        for (Count--; index < Count; index++)
        {
            _addresses[index] = _addresses[index + 1];
            _untilSteps[index] = _untilSteps[index + 1];
        }
    }
}
