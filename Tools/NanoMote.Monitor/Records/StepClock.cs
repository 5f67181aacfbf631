namespace NanoMote.Monitor;

/// <summary>
/// Puts the network's steps on the computer's clock. A hello can only be delayed, so the least offset of a few is used.
/// </summary>
internal sealed class StepClock(int stepMs)
{
    private const int Hellos = 8;

    // A smaller change is not followed, so that rows stay a whole step apart.
    private const int SteadyMs = 50;

    private readonly Queue<long> _offsetsMs = new();
    private long? _offsetMs;
    private int _step;

    public void Hear(int step, int intoStepMs, long arrivedMs)
    {
        if (step < _step)
        {
            _offsetsMs.Clear();
        }

        _step = step;
        _offsetsMs.Enqueue(arrivedMs - ((long)step * stepMs) - intoStepMs);
        if (_offsetsMs.Count > Hellos)
        {
            _offsetsMs.Dequeue();
        }

        long minMs = _offsetsMs.Min();
        _offsetMs = _offsetsMs.Count > 1 && Math.Abs(minMs - _offsetMs!.Value) <= SteadyMs ? _offsetMs : minMs;
    }

    /// <summary>
    /// When a step ended, in Unix seconds. Before any hello, the first step asked about is taken to have just ended.
    /// </summary>
    public double EndOf(int step, long nowMs)
    {
        _offsetMs ??= nowMs - ((long)step * stepMs);
        return (_offsetMs.Value + ((long)step * stepMs)) / 1000.0;
    }
}
