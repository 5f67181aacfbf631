namespace NanoMote.Coding;

/// <summary>The bytes that start every frame, most significant first. docs/frames.md has the layout.</summary>
internal sealed class FrameHeader
{
    public const int Version = 1;

    /// <summary>The payload of an ESP-NOW v1 frame.</summary>
    public const int MostFrameBytes = 250;

    public const int Bytes = 15;
    public const int TagBytes = 8;
    public const int MostBodyBytes = MostFrameBytes - Bytes - TagBytes;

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
    public static int DestinationOf(byte[] frame) => Read16(frame, 3);

    /// <summary>Reads a frame of at least <see cref="Bytes"/> bytes. False if it is of another version.</summary>
    public bool TryRead(byte[] frame)
    {
        int first = Read16(frame, 0) >> 8;
        Kind = (FrameKind)(first & 31);
        Network = Read16(frame, 1);
        Destination = Read16(frame, 3);
        Source = Read16(frame, 5);
        Counter = (Read16(frame, 7) << 16) | Read16(frame, 9);
        Step = (Read16(frame, 11) << 16) | Read16(frame, 13);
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

    // The signed operand is on the left, so the result does not take a byte's unsigned tag.
    private static int Read16(byte[] bytes, int at) => (256 * bytes[at]) + bytes[at + 1];

    private static void Write16(byte[] bytes, int at, int value)
    {
        bytes[at] = (byte)(value >> 8);
        bytes[at + 1] = (byte)value;
    }
}
