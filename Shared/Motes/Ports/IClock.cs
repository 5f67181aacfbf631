namespace NanoMote.Motes;

/// <summary>The board's own monotonic timer, which may start anywhere and drift, and the mote's one alarm on it.</summary>
internal interface IClock
{
    long NowMs();

    /// <summary>Asks for <see cref="Mote.OnTimer"/> at or soon after a time, in place of any earlier request.</summary>
    void WakeAt(long timeMs);
}
