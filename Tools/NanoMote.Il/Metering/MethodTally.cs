using System.Runtime.CompilerServices;

namespace NanoMote.Il.Metering;

/// <summary>One method's counts on one thread. Only the outermost of recursive calls adds to the inclusive total.</summary>
internal sealed class MethodTally(ThreadTally thread, int id)
{
    private int _depth;
    private long _enteredAt;
    private long _finished;

    public int Id => id;

    public long Calls { get; private set; }

    public long Own { get; private set; }

    public long Inclusive => _depth == 0 ? _finished : _finished + thread.Instructions - _enteredAt;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MethodTally Enter()
    {
        Calls++;
        if (_depth++ == 0)
        {
            _enteredAt = thread.Instructions;
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long instructions)
    {
        Own += instructions;
        thread.Instructions += instructions;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Exit()
    {
        if (--_depth == 0)
        {
            _finished += thread.Instructions - _enteredAt;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLeafCall(long instructions)
    {
        Calls++;
        Add(instructions);
        if (_depth == 0)
        {
            _finished += instructions;
        }
    }
}
