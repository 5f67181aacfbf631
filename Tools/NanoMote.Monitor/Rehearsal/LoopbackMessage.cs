using System.Buffers.Binary;
using System.Diagnostics;

namespace NanoMote.Monitor;

internal enum LoopbackMessageKind : byte
{
    /// <summary>A mote has booted. The body is its address.</summary>
    Boot = 1,

    /// <summary>A frame on the air, either way.</summary>
    Frame,

    /// <summary>A mote asks its sensor to measure; or the answer, which is a reading or empty.</summary>
    Reading,

    /// <summary>A mote wants no more readings.</summary>
    Rest,

    /// <summary>Bytes on the gateway's line to the computer, either way.</summary>
    Line,
}

/// <summary>A datagram between a <see cref="VirtualMote"/> and the <see cref="VirtualAir"/>.</summary>
/// <param name="Kind">What it tells of.</param>
/// <param name="AtMs">When that happens, by <see cref="NowMs"/>. It may be handled later.</param>
/// <param name="Body">Depends on the kind.</param>
internal sealed record LoopbackMessage(LoopbackMessageKind Kind, long AtMs, byte[] Body)
{
    /// <summary>More than any message takes.</summary>
    public const int MaxBytes = 2048;

    private const int HeaderBytes = 1 + sizeof(long);

    /// <summary>The computer's monotonic clock, which is the same in every process.</summary>
    public static long NowMs => (long)Stopwatch.GetElapsedTime(0).TotalMilliseconds;

    /// <summary>The body as an address or a reading; null if it is not one.</summary>
    public int? Number => Body.Length == sizeof(int) ? BinaryPrimitives.ReadInt32BigEndian(Body) : null;

    public static LoopbackMessage Of(LoopbackMessageKind kind, long atMs, int number)
    {
        byte[] body = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(body, number);
        return new(kind, atMs, body);
    }

    /// <summary>Null if the bytes are too few.</summary>
    public static LoopbackMessage? Read(ReadOnlySpan<byte> bytes) => bytes.Length < HeaderBytes
        ? null
        : new((LoopbackMessageKind)bytes[0], BinaryPrimitives.ReadInt64BigEndian(bytes[1..]), bytes[HeaderBytes..].ToArray());

    public byte[] ToBytes()
    {
        byte[] bytes = [(byte)Kind, .. new byte[sizeof(long)], .. Body];
        BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(1), AtMs);
        return bytes;
    }
}
