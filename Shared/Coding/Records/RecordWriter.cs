using NanoMote.Numerics;

namespace NanoMote.Coding;

/// <summary>
/// Frames a record: two bytes to search for, a version, a kind, a length, a sequence number, the payload and a CRC-32 of all
/// that. docs/uplink.md has the layout.
/// </summary>
internal sealed class RecordWriter
{
    public const int Mark = 0xA54D;
    public const int Version = 1;
    public const int HeaderBytes = 8;
    public const int CheckBytes = 4;
    public const int MaxPayloadBytes = 384;

    public readonly byte[] Bytes = new byte[HeaderBytes + MaxPayloadBytes + CheckBytes];

    private readonly Crc32 _crc = new();
    private readonly BitWriter _bits;
    private int _sequence;

    public RecordWriter()
    {
        _bits = new BitWriter(Bytes);
    }

    /// <summary>Starts a payload.</summary>
    public BitWriter Compose()
    {
        _bits.Begin(HeaderBytes, HeaderBytes + MaxPayloadBytes);
        return _bits;
    }

    /// <summary>Completes the record in <see cref="Bytes"/>, and gives its length.</summary>
    public int Finish(RecordKind kind) => Finish(kind, _bits.End() - HeaderBytes);

    /// <summary>The same for a payload that was written elsewhere.</summary>
    public int Finish(RecordKind kind, byte[] payload, int start, int length)
    {
        System.Array.Copy(payload, start, Bytes, HeaderBytes, length);
        return Finish(kind, length);
    }

    private int Finish(RecordKind kind, int length)
    {
        _bits.Begin(0, HeaderBytes);
        _bits.Write32((Mark << 16) | (Version << 8) | (int)kind);
        _bits.Write32((length << 16) | (unchecked(_sequence++) & 0xFFFF));

        int end = HeaderBytes + length;
        _bits.Begin(end, end + CheckBytes);
        _bits.Write32(_crc.Of(Bytes, end));
        return end + CheckBytes;
    }
}
