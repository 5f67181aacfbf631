using System;

namespace NanoMote.Firmware;

/// <summary>Says now and then which UTC time a time of the network's is. Nothing else uses the wall clock.</summary>
internal sealed class WallClock(Board board) : Device(board, "wall clock")
{
    // The start of 2025. A clock that has not been set counts from 1970.
    private const long EarliestTicks = 638_712_864_000_000_000;
    private const int AwaitMs = 5000;
    private const int EveryMs = 600_000;

    public static bool IsSet(Board board) => board.Runtime.UtcTicks >= EarliestTicks;

    protected override void Poll(long nowMs)
    {
        NextMs = nowMs + AwaitMs;
        if (Board.Mote is { HasTime: true } mote && IsSet(Board))
        {
            NextMs = nowMs + EveryMs;
            Board.Say("network time " + (mote.NetworkUs / 1000).ToString() + " ms is "
                + new DateTime(Board.Runtime.UtcTicks).ToString("yyyy-MM-dd HH:mm:ss.fff") + " UTC");
        }
    }
}
