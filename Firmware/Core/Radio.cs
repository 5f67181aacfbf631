using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>The mote's radio port, as a device.</summary>
internal abstract class Radio : Device, IRadio
{
    protected bool IsListening;

    protected Radio(Board board)
        : base(board, "radio")
    {
    }

    /// <summary>The frames lost on this board: to a full queue, or because the radio was down.</summary>
    public abstract int Drops { get; }

    public override bool IsUrgent => IsListening && IsOpen;

    public abstract void Send(byte[] frame, int length);

    public virtual void Listen(bool listening)
    {
        IsListening = listening;
        Hurry();
    }
}
