using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>A leader's part in a way of sharing the work of tracking.</summary>
internal abstract class Protocol
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    /// <summary>Whether this leader has a hand in a track at present, and is not merely listening.</summary>
    public abstract bool IsEngaged { get; }

    public abstract void Begin(long nowMs);

    /// <summary>Takes a sample from one of the leader's own sensors, given by its address.</summary>
    public abstract void TakeSample(int sensorAddress, int step, long sample, long nowMs);

    /// <summary>Acts on another leader's frame. False, with nothing changed, if it is malformed or not of this protocol.</summary>
    public abstract bool TryHandle(FrameHeader header, BitReader body, long nowMs);

    public abstract void Tick(long nowMs);
}
