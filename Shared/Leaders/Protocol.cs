using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>A leader's part in a way of sharing the work of tracking.</summary>
internal abstract class Protocol
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public abstract long NextMs { get; }

    /// <summary>Whether this leader takes part in a track at present, and is not merely listening.</summary>
    public abstract bool IsEngaged { get; }

    /// <summary>The state hash that this leader's coded frames carry, or -1 if it shares no state with others.</summary>
    public virtual int StateHash => -1;

    /// <summary>The state that has that hash.</summary>
    public virtual Checkpoint? State => null;

    public virtual void Begin(long nowMs)
    {
    }

    /// <summary>Notes a schedule that another leader has sent to the sensors.</summary>
    public virtual void HearSchedule(FrameHeader header, ScheduleMessage schedule, long nowMs)
    {
    }

    /// <summary>Learns what became of the last <see cref="Motes.Arq.SendWatched"/>.</summary>
    public virtual void TakeOutcome(bool delivered, long nowMs)
    {
    }

    /// <summary>Takes a sample from one of the leader's own sensors, given by its address.</summary>
    public abstract void TakeSample(int sensorAddress, int step, long sample, long nowMs);

    /// <summary>
    /// Acts on another leader's frame. False, with nothing changed, if it is malformed or not of this protocol. Frames that
    /// come by ARQ go to the protocol's <see cref="Motes.IArqReceiver"/> instead.
    /// </summary>
    public virtual bool TryHandle(FrameHeader header, BitReader body, long nowMs) => false;

    public abstract void Tick(long nowMs);
}
