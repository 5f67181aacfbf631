namespace NanoMote.Simulation;

/// <summary>Something that the simulator can be told to do at a time.</summary>
internal interface ISimulatedEvent
{
    /// <summary>Happens now. The token is the one it was scheduled with.</summary>
    void Fire(int token);
}

/// <summary>Simulated time. Events of the same moment happen in the order in which they were scheduled.</summary>
internal sealed class EventQueue
{
    // Most events share their moment with many others, so each moment has one entry in the heap and a list.
    private readonly PriorityQueue<List<(ISimulatedEvent, int)>, long> _moments = new();
    private readonly Dictionary<long, List<(ISimulatedEvent, int)>> _lists = [];
    private readonly Stack<List<(ISimulatedEvent, int)>> _spare = [];

    public long NowUs { get; private set; }

    /// <summary>Schedules an event; for now, if its time has passed.</summary>
    public void Schedule(long timeUs, ISimulatedEvent what, int token = 0)
    {
        timeUs = Math.Max(timeUs, NowUs);
        if (!_lists.TryGetValue(timeUs, out List<(ISimulatedEvent, int)>? list))
        {
            _lists[timeUs] = list = _spare.TryPop(out List<(ISimulatedEvent, int)>? reused) ? reused : [];
            _moments.Enqueue(list, timeUs);
        }

        list.Add((what, token));
    }

    public void Schedule(long timeUs, Action action) => Schedule(timeUs, new Callback(action));

    /// <summary>Runs every event up to and at a time.</summary>
    public void RunUntil(long endUs)
    {
        while (_moments.TryPeek(out List<(ISimulatedEvent What, int Token)>? list, out long timeUs) && timeUs <= endUs)
        {
            _moments.Dequeue();
            NowUs = timeUs;
            for (int i = 0; i < list.Count; i++)
            {
                list[i].What.Fire(list[i].Token);
            }

            _lists.Remove(timeUs);
            list.Clear();
            _spare.Push(list);
        }

        NowUs = Math.Max(NowUs, endUs);
    }

    private sealed class Callback(Action action) : ISimulatedEvent
    {
        public void Fire(int token) => action();
    }
}
