namespace NanoMote.Motes;

/// <summary>The time, and the mote's one timer.</summary>
internal interface IClock
{
    long NowMs();

    /// <summary>Asks for <see cref="Mote.OnTimer"/> at or soon after a time, in place of any earlier request.</summary>
    void WakeAt(long timeMs);
}
