using System;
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

    public bool Contains(int address)
    {
        int[] addresses = _addresses;
        int place = Count - 1;
        while (place >= 0 && addresses[place] != address)
        {
            place--;
        }

        return place >= 0;
    }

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
        for (int place = Count - 1; place >= 0; place--)
        {
            if (_untilSteps[place] < step)
            {
                RemoveAt(place);
            }
        }
    }

    public void CopyFrom(LeaderSet other)
    {
        Count = other.Count;
        Array.Copy(other._addresses, _addresses, Count);
        Array.Copy(other._untilSteps, _untilSteps, Count);
    }

    public int Digest(int digest)
    {
        for (int place = 0; place < Count; place++)
        {
            digest = Hash.Mix(Hash.Mix(digest, _addresses[place]), _untilSteps[place]);
        }

        return digest;
    }

    /// <summary>Writes a set in which no one's time ended before <paramref name="step"/>.</summary>
    public void Write(BitWriter bits, int step)
    {
        bits.WriteCount(Count, 0);
        for (int place = 0; place < Count; place++)
        {
            bits.Write(_addresses[place], 16);
            bits.WriteCount(_untilSteps[place] - step, 0);
        }
    }

    public void Read(BitReader bits, int step)
    {
        Count = bits.ReadCount(0, _addresses.Length);
        for (int place = 0; place < Count; place++)
        {
            _addresses[place] = bits.Read(16);
            _untilSteps[place] = step + bits.ReadCount(0, MaxSteps);
        }
    }

    private void RemoveAt(int place)
    {
        for (Count--; place < Count; place++)
        {
            _addresses[place] = _addresses[place + 1];
            _untilSteps[place] = _untilSteps[place + 1];
        }
    }
}
