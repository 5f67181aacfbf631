using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>
/// Remembers the last 32 counters of the motes heard most recently. When it must forget a mote, it refuses from then on any
/// stranger's frame that is no newer than the forgotten one's last, so a small table never lets a replay in.
/// </summary>
internal sealed class ReplayGuard
{
    private const int Window = 32;

    // An address plus one; 0 marks a free place.
    private readonly int[] _sources;
    private readonly int[] _newest;

    // Bit n: the counter n before the newest has been seen.
    private readonly int[] _seen;
    private readonly int[] _steps;
    private int _forgottenStep = int.MinValue;

    // Where the source of the last frame that was asked about is, or -1.
    private int _place;

    public ReplayGuard(int places)
    {
        _sources = new int[places];
        _newest = new int[places];
        _seen = new int[places];
        _steps = new int[places];
    }

    /// <summary>Refuses from now on any stranger's frame about this step or an earlier one.</summary>
    public void ForgetThrough(int step)
    {
        if (step > _forgottenStep)
        {
            _forgottenStep = step;
        }
    }

    public bool IsNew(FrameHeader frame)
    {
        int place = _place = Find(frame.Source);
        if (place < 0)
        {
            return frame.Step > _forgottenStep;
        }

        // A difference, so that counters may wrap.
        int behind = unchecked(_newest[place] - frame.Counter);
        return behind < 0
            ? behind != int.MinValue
            : behind < Window && ((_seen[place] >> behind) & 1) == 0 && frame.Step > _forgottenStep;
    }

    /// <summary>Notes the frame that <see cref="IsNew"/> has just passed.</summary>
    public void Remember(FrameHeader frame)
    {
        int place = _place;
        if (place < 0)
        {
            place = Vacate(frame.Source);
            _sources[place] = frame.Source + 1;
            _newest[place] = frame.Counter;
            _seen[place] = 0;
            _steps[place] = frame.Step;
        }

        int ahead = unchecked(frame.Counter - _newest[place]);
        if (ahead > 0)
        {
            _seen[place] = ahead < Window ? (_seen[place] << ahead) | 1 : 1;
            _newest[place] = frame.Counter;
        }
        else
        {
            _seen[place] |= 1 << -ahead;
        }

        if (frame.Step > _steps[place])
        {
            _steps[place] = frame.Step;
        }
    }

    /// <summary>Searches from the place where the source would first have been put.</summary>
    private int Find(int source)
    {
        int[] sources = _sources;
        int places = sources.Length;
        int first = source % places;
        int place = first;
        while (sources[place] != source + 1)
        {
            if (sources[place] == 0 || (place = (place + 1) % places) == first)
            {
                return -1;
            }
        }

        return place;
    }

    private int Vacate(int source)
    {
        int places = _sources.Length;
        int oldest = source % places;
        for (int i = source; i < source + places; i++)
        {
            int place = i % places;
            if (_sources[place] == 0)
            {
                return place;
            }

            if (_steps[place] < _steps[oldest])
            {
                oldest = place;
            }
        }

        ForgetThrough(_steps[oldest]);
        return oldest;
    }
}
