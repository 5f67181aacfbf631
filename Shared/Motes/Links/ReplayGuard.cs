using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>
/// A sliding anti-replay window over the last 32 frame counters of each mote heard lately. Once it has evicted a mote, it refuses
/// any unknown source's frame that is no newer than the evicted one's last, so a small table never lets a replay in.
/// </summary>
internal sealed class ReplayGuard
{
    private const int Window = 32;

    // An address plus one; 0 marks a free entry.
    private readonly int[] _sources;
    private readonly int[] _newest;

    // Bit n: the counter n before the newest has been seen.
    private readonly int[] _seen;
    private readonly int[] _steps;
    private int _forgottenStep = int.MinValue;

    // The entry of the source that IsNew last looked up, or -1.
    private int _index;

    public ReplayGuard(int capacity)
    {
        _sources = new int[capacity];
        _newest = new int[capacity];
        _seen = new int[capacity];
        _steps = new int[capacity];
    }

    /// <summary>Refuses from now on any unknown source's frame about this step or an earlier one.</summary>
    public void ForgetThrough(int step) => _forgottenStep = (int)Fixed.Max(_forgottenStep, step);

    public bool IsNew(FrameHeader frame)
    {
        int index = _index = Find(frame.Source);
        if (index < 0)
        {
            return frame.Step > _forgottenStep;
        }

        // A difference, so that counters may wrap.
        int behind = unchecked(_newest[index] - frame.Counter);
        return behind < 0
            ? behind != int.MinValue
            : behind < Window && ((_seen[index] >> behind) & 1) == 0 && frame.Step > _forgottenStep;
    }

    /// <summary>Notes the frame that <see cref="IsNew"/> has just passed.</summary>
    public void Remember(FrameHeader frame)
    {
        int index = _index;
        if (index < 0)
        {
            index = FreeEntry(frame.Source);
            _sources[index] = frame.Source + 1;
            _newest[index] = frame.Counter;
            _seen[index] = 0;
            _steps[index] = frame.Step;
        }

        int ahead = unchecked(frame.Counter - _newest[index]);
        if (ahead > 0)
        {
            _seen[index] = ahead < Window ? (_seen[index] << ahead) | 1 : 1;
            _newest[index] = frame.Counter;
        }
        else
        {
            _seen[index] |= 1 << -ahead;
        }

        if (frame.Step > _steps[index])
        {
            _steps[index] = frame.Step;
        }
    }

    /// <summary>Looks a source up in the hash table, by linear probing.</summary>
    private int Find(int source)
    {
        int[] sources = _sources;
        int capacity = sources.Length;
        int first = source % capacity;
        int index = first;
        while (sources[index] != source + 1)
        {
            if (sources[index] == 0 || (index = (index + 1) % capacity) == first)
            {
                return -1;
            }
        }

        return index;
    }

    private int FreeEntry(int source)
    {
        int capacity = _sources.Length;
        int oldest = source % capacity;
        for (int i = source; i < source + capacity; i++)
        {
            int index = i % capacity;
            if (_sources[index] == 0)
            {
                return index;
            }

            if (_steps[index] < _steps[oldest])
            {
                oldest = index;
            }
        }

        ForgetThrough(_steps[oldest]);
        return oldest;
    }
}
