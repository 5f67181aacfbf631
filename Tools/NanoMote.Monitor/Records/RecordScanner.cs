using System.Buffers.Binary;
using System.IO.Hashing;
using NanoMote.Coding;

namespace NanoMote.Monitor;

/// <summary>
/// Finds records among other bytes. After a false start it searches on from the very next byte, so garbage and torn records
/// cost no sound record.
/// </summary>
/// <param name="skip">Is given each byte that is no part of any record, in their order.</param>
internal sealed class RecordScanner(Action<byte>? skip = null)
{
    private byte[] _bytes = new byte[1024];
    private int _start;
    private int _end;

    /// <summary>The bytes that were no part of any record.</summary>
    public long SkippedBytes { get; private set; }

    public void Add(ReadOnlySpan<byte> more)
    {
        _bytes.AsSpan(_start.._end).CopyTo(_bytes);
        (_start, _end) = (0, _end - _start);
        if (_end + more.Length > _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * (_end + more.Length));
        }

        more.CopyTo(_bytes.AsSpan(_end));
        _end += more.Length;
    }

    /// <summary>
    /// The next record, or null until more bytes come. If none ever will, a record that lacks its end is passed over.
    /// </summary>
    public StreamRecord? Next(bool isEnd = false)
    {
        for (; _start < _end; _start++, SkippedBytes++)
        {
            ReadOnlySpan<byte> rest = _bytes.AsSpan(_start.._end);
            int length = rest[0] != RecordWriter.Mark >> 8 ? 0
                : rest.Length < RecordWriter.HeaderBytes ? RecordWriter.HeaderBytes : LengthOf(rest);
            if (length > rest.Length && !isEnd)
            {
                return null;
            }

            if (length != 0 && length <= rest.Length && IsSound(rest[..length]))
            {
                _start += length;
                return new StreamRecord(rest[..length].ToArray());
            }

            skip?.Invoke(rest[0]);
        }

        return null;
    }

    /// <summary>The length of the record that a header starts, or 0 if it is not a header.</summary>
    private static int LengthOf(ReadOnlySpan<byte> header)
    {
        int payload = BinaryPrimitives.ReadUInt16BigEndian(header[4..]);
        return BinaryPrimitives.ReadUInt16BigEndian(header) == RecordWriter.Mark && payload <= RecordWriter.MaxPayloadBytes
            ? RecordWriter.HeaderBytes + payload + RecordWriter.CheckBytes
            : 0;
    }

    private static bool IsSound(ReadOnlySpan<byte> record) =>
        Crc32.HashToUInt32(record[..^RecordWriter.CheckBytes])
            == BinaryPrimitives.ReadUInt32BigEndian(record[^RecordWriter.CheckBytes..]);
}
