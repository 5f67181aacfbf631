using NanoMote.Coding;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>Counts what goes on the air.</summary>
internal sealed class Traffic
{
    // Ing's header is a source, a destination, a check, and a field that says how to read the payload: one byte for plain
    // values and three for a vector. Our vector's body begins with its three, the state hash.
    private const int IngHeaderBytes = 4;
    private const int IngVectorHeaderBytes = 3;

    private readonly FrameHeader _header = new();

    public long Frames { get; private set; }

    public long AirBytes { get; private set; }

    /// <summary>The bits between leaders as Ing counts them: each body, and his header in place of ours.</summary>
    public long LeaderBits { get; private set; }

    public void Count(byte[] frame)
    {
        Frames++;
        AirBytes += frame.Length + Airtime.FramingBytes;
        if (_header.TryRead(frame) && _header.Kind is not (FrameKind.Schedule or FrameKind.Report))
        {
            int header = _header.Kind == FrameKind.Vector ? IngVectorHeaderBytes : IngHeaderBytes;
            LeaderBits += 8 * (frame.Length - FrameHeader.Bytes - FrameHeader.TagBytes + header);
        }
    }
}
