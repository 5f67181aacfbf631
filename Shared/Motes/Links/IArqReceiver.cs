using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>Takes the payloads that come by <see cref="Arq"/>, in two phases, between which the ACK is sent.</summary>
internal interface IArqReceiver
{
    /// <summary>Reads a payload without acting on it. False if it is malformed or of a wrong kind.</summary>
    bool TryRead(FrameHeader header, BitReader body);

    /// <summary>Acts on the payload that has just been read. It is not called for a duplicate.</summary>
    void Accept(FrameHeader header, long nowMs);
}
