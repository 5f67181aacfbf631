using nanoFramework.Runtime.Native;

namespace NanoMote.Firmware;

/// <summary>
/// Reboots the board when the main loop is overdue. Stock firmware has no hardware watchdog, so this is a managed timer:
/// it catches a loop that spins or waits for ever, but not a native call that stops the interpreter.
/// </summary>
internal sealed class Watchdog
{
    /// <summary>Longer than joining an access point may take.</summary>
    public const int TimeoutMs = 30_000;

    private const int CheckMs = 2000;

    private readonly BoardClock _clock = new();
    private readonly IRuntime _runtime;
    private long _deadlineMs;

    public Watchdog(IRuntime runtime)
    {
        _runtime = runtime;
        ExpectBy(_clock.NowMs());
        runtime.Repeat(Check, CheckMs);
    }

    public void ExpectBy(long timeMs) => _deadlineMs = timeMs + TimeoutMs;

    private void Check(object? state)
    {
        if (_clock.NowMs() > _deadlineMs)
        {
            try
            {
                _runtime.Print("nanoMote: the main loop is stuck. Rebooting.");
            }
            finally
            {
                Power.RebootDevice();
            }
        }
    }
}
