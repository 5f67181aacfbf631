namespace NanoMote.Motes;

/// <summary>Which waits a board spends in light sleep. The firmware and the battery forecast share it.</summary>
internal static class LightSleepRule
{
    /// <summary>A shorter sleep would save less than entering and leaving it costs.</summary>
    public const int ShortestMs = 20;

    /// <summary>A sleep ends this long before the wait does, so that the board is ready in time.</summary>
    public const int WakeEarlyMs = 3;
}
