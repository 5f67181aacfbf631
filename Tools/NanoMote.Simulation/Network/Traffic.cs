using NanoMote.Coding;

namespace NanoMote.Simulation;

/// <summary>Counts what goes on the air.</summary>
internal sealed class Traffic
{
    /// <summary>What ESP-NOW's 802.11 action frame adds to a payload.</summary>
    public const int FramingBytes = 43;

    // Ing's header: source, destination, payload type and check.
    private const int IngHeaderBytes = 4;

    private readonly FrameHeader _header = new();

    public long Frames { get; private set; }

    public long AirBytes { get; private set; }

    /// <summary>The bits between leaders as Ing counts them: each body, and his header in place of ours.</summary>
    public long LeaderBits { get; private set; }

    public void Count(byte[] frame)
    {
        Frames++;
        AirBytes += frame.Length + FramingBytes;
        if (_header.TryRead(frame) && _header.Kind is not (FrameKind.Order or FrameKind.Report))
        {
            LeaderBits += 8 * (frame.Length - FrameHeader.Bytes - FrameHeader.TagBytes + IngHeaderBytes);
        }
    }
}
