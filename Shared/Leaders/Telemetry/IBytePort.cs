namespace NanoMote.Leaders;

/// <summary>The line from the gateway to a computer: a serial port, or a datagram for each call.</summary>
internal interface IBytePort
{
    /// <summary>
    /// Sends or queues a copy of one whole record, without waiting. A record that does not fit may be dropped: the computer
    /// sees the gap.
    /// </summary>
    void Write(byte[] bytes, int length);
}
