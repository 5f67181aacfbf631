namespace NanoMote.Simulation;

/// <summary>A frame; or else a reading; or else the timer request that has this number.</summary>
internal readonly record struct Input(byte[]? Frame = null, int? Reading = null, int Timer = 0)
{
    /// <summary>Whether the frame came while the mote was not listening. The driver reads it all the same.</summary>
    public bool IsIgnored { get; init; }
}

/// <summary>What waits for a busy mote, in order of arrival. Like ESP-NOW's queue, a full one drops its oldest frame.</summary>
internal sealed class Inbox(int maxFrames)
{
    private readonly List<Input> _waiting = [];
    private int _frames;

    public long Overflows { get; private set; }

    public void Add(Input input)
    {
        if (input.Frame != null && ++_frames > maxFrames)
        {
            _waiting.RemoveAt(_waiting.FindIndex(waiting => waiting.Frame != null));
            _frames--;
            Overflows++;
        }

        _waiting.Add(input);
    }

    public bool TryTake(out Input input)
    {
        if (_waiting.Count == 0)
        {
            input = default;
            return false;
        }

        input = _waiting[0];
        _waiting.RemoveAt(0);
        _frames -= input.Frame == null ? 0 : 1;
        return true;
    }

    public void Clear()
    {
        _waiting.Clear();
        _frames = 0;
    }
}
