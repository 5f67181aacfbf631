using System.Threading;

namespace NanoMote.Firmware;

/// <summary>Takes a line of text, without its end.</summary>
internal delegate void LineWriter(string line);

/// <summary>The core library's threads, console and calendar. Host tests put them on virtual time.</summary>
internal interface IRuntime
{
    /// <summary>The wall clock, which SNTP may step at any moment. Nothing is scheduled by it.</summary>
    long UtcTicks { get; }

    /// <summary>Ends the present or the next <see cref="Wait"/>. Any thread may call it.</summary>
    void Signal();

    /// <summary>
    /// Returns at a time of the board's timer, or after a signal; without <paramref name="promptly"/>, a tick after.
    /// </summary>
    void Wait(long untilMs, bool promptly);

    /// <summary>Gives the other threads, and so the drivers' events, one turn.</summary>
    void Yield();

    /// <summary>Calls back on another thread, for ever.</summary>
    void Repeat(TimerCallback callback, int periodMs);

    void Print(string line);

    /// <summary>Has every line that is printed from now on written there too. Null ends that.</summary>
    void EchoTo(LineWriter? writer);
}
