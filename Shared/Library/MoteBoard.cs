namespace NanoMote.Library;

/// <summary>
/// The hardware under a <see cref="ProvisionedMote"/>. No method may call back into the mote, or keep an array that it is given.
/// </summary>
public abstract class MoteBoard
{
    /// <summary>A timer that never runs backwards. It may start anywhere.</summary>
    public abstract long NowMs();

    /// <summary>
    /// Asks for one <see cref="ProvisionedMote.OnTimer"/> at or soon after a time of <see cref="NowMs"/>, in place of any earlier
    /// request. The time may have passed; <c>long.MaxValue</c> is never.
    /// </summary>
    public abstract void WakeAt(long timeMs);

    /// <summary>Broadcasts a frame of at most 250 bytes, whether or not the radio listens. It may be lost.</summary>
    public abstract void Send(byte[] frame, int length);

    /// <summary>Turns reception on or off. While it is off the board may sleep until its timer.</summary>
    public abstract void Listen(bool listening);

    /// <summary>
    /// With true, asks for one <see cref="ProvisionedMote.OnReading"/> or, if the sensor runs by itself, for all until false.
    /// </summary>
    public abstract void Measure(bool measuring);

    /// <summary>Fills <paramref name="tag"/> with the start of the HMAC-SHA256 of a frame's first bytes.</summary>
    public abstract void Sign(byte[] key, byte[] frame, int length, byte[] tag);

    /// <summary>The bytes last saved in slot 0 or 1, or an empty array. It is called only while the mote is made.</summary>
    public abstract byte[] Load(int slot);

    /// <summary>
    /// Saves a few dozen bytes, and returns when they would outlast a power cut, which must not harm the other slot.
    /// </summary>
    public abstract void Save(int slot, byte[] bytes);

    /// <summary>On a gateway, passes one record to the computer without waiting. It may be dropped.</summary>
    public abstract void SendToComputer(byte[] record, int length);
}
