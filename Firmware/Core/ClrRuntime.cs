using System;
using System.Threading;

namespace NanoMote.Firmware;

/// <summary>
/// An idle nanoCLR looks for events and timeouts once a scheduler tick, which is too coarse for report slots and sync frames.
/// So a wait yields in place of idling during its last tick, and throughout if frames are expected.
/// </summary>
internal sealed class ClrRuntime : IRuntime, IDisposable
{
    public const int TickMs = 10;

    private readonly AutoResetEvent _event = new(false);
    private readonly BoardClock _clock = new();

    // A timer that nothing refers to is collected.
    private Timer? _timer;
    private LineWriter? _echo;
    private bool _isSignalled;

    public long UtcTicks => DateTime.UtcNow.Ticks;

    public void Signal()
    {
        _isSignalled = true;
        _event.Set();
    }

    public void Wait(long untilMs, bool promptly)
    {
        while (!_isSignalled && untilMs - _clock.NowMs() is > 0 and long leftMs)
        {
            if (promptly || leftMs <= TickMs)
            {
                Thread.Sleep(0);
            }
            else
            {
                _event.WaitOne((int)leftMs - TickMs, false);
            }
        }

        _isSignalled = false;
    }

    public void Yield() => Thread.Sleep(0);

    public void Repeat(TimerCallback callback, int periodMs) => _timer = new Timer(callback, null, periodMs, periodMs);

    public void Print(string line)
    {
        Console.WriteLine(line);
        _echo?.Invoke(line);
    }

    public void EchoTo(LineWriter? writer) => _echo = writer;

    public void Dispose() => _timer?.Dispose();
}
