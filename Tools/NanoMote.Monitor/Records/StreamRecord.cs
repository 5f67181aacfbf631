using System.Buffers.Binary;
using NanoMote.Coding;

namespace NanoMote.Monitor;

/// <summary>One whole record, whose checksum is right. <see cref="RecordWriter"/> makes them.</summary>
internal sealed class StreamRecord(byte[] bytes)
{
    public byte[] Bytes => bytes;

    public int Version => bytes[2];

    public RecordKind Kind => (RecordKind)bytes[3];

    public int Sequence => BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(6));

    public BitReader OpenPayload()
    {
        BitReader payload = new(bytes);
        payload.Begin(bytes, RecordWriter.HeaderBytes, bytes.Length - RecordWriter.CheckBytes);
        return payload;
    }
}
