namespace NanoMote.Motes;

/// <summary>A broadcast radio that may lose anything. Frames come back through <see cref="Mote.OnFrame"/>.</summary>
internal interface IRadio
{
    /// <summary>Queues a copy of the first <paramref name="length"/> bytes. It works whether or not the radio listens.</summary>
    void Send(byte[] frame, int length);

    /// <summary>Turns reception on or off. A mote that does not listen may sleep until its timer.</summary>
    void Listen(bool listening);
}
