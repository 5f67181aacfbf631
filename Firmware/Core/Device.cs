using System;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// A piece of hardware that the main loop serves. When its driver throws, it is closed, the failure is counted and printed,
/// and it is opened again after a pause that doubles each time. The mote carries on without it meanwhile.
/// </summary>
internal abstract class Device
{
    public const int FirstPauseMs = 250;
    public const int MaxPauseMs = 64_000;

    /// <summary>When <see cref="Serve"/> next has something to do.</summary>
    public long NextMs;

    public int Failures;
    public bool IsOpen;

    protected readonly Board Board;

    private readonly string _name;
    private int _pauseMs = FirstPauseMs;
    private long _failedMs;

    protected Device(Board board, string name)
    {
        Board = board;
        _name = name;
    }

    /// <summary>Whether light sleep, in which no frame, edge or byte is taken in, would lose nothing.</summary>
    public virtual bool AllowsSleep => false;

    /// <summary>Whether an event is expected that cannot wait for the scheduler's tick.</summary>
    public virtual bool IsUrgent => false;

    /// <summary>False while something that the device depends on is down. That is no failure of its own.</summary>
    protected virtual bool CanOpen => true;

    public void Serve(long nowMs)
    {
        if (nowMs < NextMs)
        {
            return;
        }

        try
        {
            if (!IsOpen && CanOpen)
            {
                Open();
                IsOpen = true;
            }

            NextMs = IsOpen ? Timetable.Never : nowMs + FirstPauseMs;
            if (IsOpen)
            {
                Poll(Board.Clock.NowMs());
            }
        }
        catch (Exception error)
        {
            Fail(Describe(error));
        }
    }

    /// <summary>Hands queued input to the mote, on the main thread. What the mote throws is not the device's failure.</summary>
    public virtual void Deliver(Mote mote)
    {
    }

    /// <summary>Called after a light sleep.</summary>
    public virtual void Wake(bool byPin)
    {
    }

    /// <summary>Releases the hardware, even if <see cref="Open"/> got only part of the way.</summary>
    public virtual void Close()
    {
    }

    protected virtual void Open()
    {
    }

    /// <summary>Does what is due and sets <see cref="NextMs"/>, which is otherwise never.</summary>
    protected abstract void Poll(long nowMs);

    protected virtual string Describe(Exception error) => error.Message;

    /// <summary>Has the device served in the loop's next pass. Any thread may call it.</summary>
    protected void Hurry()
    {
        if (IsOpen)
        {
            NextMs = 0;
            Board.Runtime.Signal();
        }
    }

    /// <summary>Counts a failure. Only the 1st, 2nd, 4th and so on are printed, as printing takes time.</summary>
    protected void Report(string why)
    {
        Failures++;
        if ((Failures & (Failures - 1)) == 0)
        {
            Board.Say(_name + " failure " + Failures.ToString() + ": " + why);
        }
    }

    protected void Fail(string why)
    {
        long nowMs = Board.Clock.NowMs();
        IsOpen = false;
        Report(why);
        try
        {
            Close();
        }
        catch (Exception error)
        {
            Report(Describe(error));
        }

        // A device that has worked for a good while starts again from the shortest pause.
        _pauseMs = nowMs - _failedMs > 2 * MaxPauseMs ? FirstPauseMs : _pauseMs;
        _failedMs = nowMs;
        NextMs = nowMs + _pauseMs;
        _pauseMs = _pauseMs < MaxPauseMs ? 2 * _pauseMs : MaxPauseMs;
    }
}
