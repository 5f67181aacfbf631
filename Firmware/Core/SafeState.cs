using System;
using nanoFramework.Runtime.Native;

namespace NanoMote.Firmware;

/// <summary>
/// All that runs when the mote cannot: it sends nothing, drives no pin, and keeps saying why. A refused configuration lasts
/// until the board is flashed. Any other error ends in a reboot, after a pause that spares the flash if it comes back at once.
/// </summary>
internal sealed class SafeState : Device
{
    public const int RebootAfterMs = 10_000;

    private const int RepeatMs = 5000;

    private readonly string _why;
    private readonly long _rebootMs;

    public SafeState(Board board, Exception error)
        : base(board, "safe state")
    {
        bool lasts = error is RefusalException;
        _rebootMs = lasts ? long.MaxValue : board.Clock.NowMs() + RebootAfterMs;
        _why = lasts ? "halted: " + error.Message
            : error is OutOfMemoryException ? "rebooting: out of memory. Lower filter.particles, or use a board with PSRAM."
            : "rebooting after an error: " + error.Message + "\n" + error.StackTrace;
    }

    protected override void Poll(long nowMs)
    {
        NextMs = nowMs + RepeatMs;
        Board.Say(_why);
        if (nowMs >= _rebootMs)
        {
            Power.RebootDevice();
        }
    }
}
