namespace NanoMote.Monitor;

/// <summary>The first byte of a datagram between a virtual mote and its <see cref="Rehearsal"/>.</summary>
internal enum Parcel : byte
{
    /// <summary>A mote has booted. Its address follows, in two bytes.</summary>
    Boot = 1,

    /// <summary>A frame on the air, either way.</summary>
    Frame,

    /// <summary>A mote asks its sensor to measure; or the reading comes back, in four bytes.</summary>
    Reading,

    /// <summary>A mote wants no more readings.</summary>
    Rest,

    /// <summary>Bytes on the gateway's line to the computer, either way.</summary>
    Line,
}
