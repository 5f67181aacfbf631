using System.Runtime.CompilerServices;

namespace NanoMote.Il.Metering;

/// <summary>One thread's counts. Rewritten mote code calls the static methods.</summary>
internal sealed class ThreadTally
{
    [ThreadStatic]
    private static ThreadTally? _current;

    private MethodTally?[] _methods = [];
    private ThreadTally? _suspended;

    public static ThreadTally Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _current ??= new ThreadTally();
    }

    public long Instructions { get; set; }

    public long Allocations { get; private set; }

    public IEnumerable<MethodTally> Methods => _methods.OfType<MethodTally>();

    /// <summary>Opens a call to a method that calls others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MethodTally Enter(int id) => Current.Of(id).Enter();

    /// <summary>Records a whole call to a method that calls no other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Leaf(long instructions, int id) => Current.Of(id).AddLeafCall(instructions);

    public static void Allocate(int count) => Current.Allocations += count;

    /// <summary>Diverts this thread's counts to a tally that <see cref="Resume"/> throws away.</summary>
    public static void Suspend() => _current = new ThreadTally { _suspended = _current };

    public static void Resume() => _current = Current._suspended;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MethodTally Of(int id)
    {
        MethodTally?[] methods = _methods;
        return (uint)id < (uint)methods.Length && methods[id] is { } tally ? tally : Create(id);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private MethodTally Create(int id)
    {
        if (id >= _methods.Length)
        {
            Array.Resize(ref _methods, 2 * id + 1);
        }

        return _methods[id] = new MethodTally(this, id);
    }
}
