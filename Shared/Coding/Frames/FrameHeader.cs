namespace NanoMote.Coding;

/// <summary>The bytes that start every frame, most significant first. docs/frames.md has the layout.</summary>
internal sealed class FrameHeader
{
    public const int Version = 1;

    /// <summary>The payload of an ESP-NOW v1 frame.</summary>
    public const int MaxFrameBytes = 250;

    public const int Bytes = 15;

    /// <summary>The authentication tag that ends a frame: the first 64 bits of its MAC.</summary>
    public const int TagBytes = 8;
    public const int MaxBodyBytes = MaxFrameBytes - Bytes - TagBytes;

    /// <summary>The destination that means every mote.</summary>
    public const int Everyone = 0xFFFF;

    public FrameKind Kind;
    public int Network;
    public int Destination;
    public int Source;

    /// <summary>Rises with every frame that the source sends, across reboots, and wraps.</summary>
    public int Counter;

    /// <summary>The step that the frame is about.</summary>
    public int Step;

    /// <summary>The destination alone, so that most overheard frames cost a mote nothing more.</summary>
    public static int DestinationOf(byte[] frame) => (256 * frame[3]) + frame[4];

    /// <summary>Reads a frame of at least <see cref="Bytes"/> bytes. False if it is of another version.</summary>
    public bool TryRead(byte[] frame)
    {
        // Written out, since every frame that a mote opens pays for it.
        int first = (256 * frame[0]) >> 8;
        Kind = (FrameKind)(first & 31);
        Network = (256 * frame[1]) + frame[2];
        Destination = (256 * frame[3]) + frame[4];
        Source = (256 * frame[5]) + frame[6];
        Counter = unchecked(0x1000000 * frame[7]) + (0x10000 * frame[8]) + (256 * frame[9]) + frame[10];
        Step = unchecked(0x1000000 * frame[11]) + (0x10000 * frame[12]) + (256 * frame[13]) + frame[14];
        return first >> 5 == Version;
    }

    public void Write(byte[] frame)
    {
        frame[0] = (byte)((Version << 5) | (int)Kind);
        Write16(frame, 1, Network);
        Write16(frame, 3, Destination);
        Write16(frame, 5, Source);
        Write16(frame, 7, Counter >> 16);
        Write16(frame, 9, Counter);
        Write16(frame, 11, Step >> 16);
        Write16(frame, 13, Step);
    }

    private static void Write16(byte[] bytes, int at, int value)
    {
        bytes[at] = unchecked((byte)(value >> 8));
        bytes[at + 1] = unchecked((byte)value);
    }
}
