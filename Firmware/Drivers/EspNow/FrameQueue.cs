namespace NanoMote.Firmware;

/// <summary>A bounded queue between two threads. When it is full, the oldest frame makes room and is counted.</summary>
internal sealed class FrameQueue
{
    public int Count;
    public int Drops;

    private readonly byte[]?[] _frames;
    private int _first;

    public FrameQueue(int capacity)
    {
        _frames = new byte[capacity][];
    }

    public void Add(byte[] frame)
    {
        lock (_frames)
        {
            if (Count == _frames.Length)
            {
                Take();
                Drops++;
            }

            _frames[(_first + Count++) % _frames.Length] = frame;
        }
    }

    /// <summary>The oldest frame, or null.</summary>
    public byte[]? Take()
    {
        lock (_frames)
        {
            byte[]? frame = _frames[_first];
            if (frame != null)
            {
                _frames[_first] = null;
                _first = (_first + 1) % _frames.Length;
                Count--;
            }

            return frame;
        }
    }
}
