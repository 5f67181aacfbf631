using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using NanoMote.Coding;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>The start of a log: all that is needed to read the records after it. docs/uplink.md has the layout.</summary>
/// <param name="Deployment">The field.</param>
/// <param name="Seed">The seed that placed the motes of a layout.</param>
internal sealed record LogHeader(Deployment Deployment, int Seed)
{
    public const int Version = 1;

    /// <summary>The log's own record: the time at which those after it arrived, in Unix milliseconds.</summary>
    public const RecordKind Arrival = (RecordKind)128;

    private const int FixedBytes = 20;
    private const int CheckBytes = 4;

    private static ReadOnlySpan<byte> Magic => "nMoteLog"u8;

    /// <summary>A replay needs neither computing time nor the hardware, which names the user's network and computer.</summary>
    public byte[] ToBytes()
    {
        byte[] json = Encoding.UTF8.GetBytes(DeploymentFile.ToJson(
            Deployment with { Hardware = null, Faults = Deployment.Faults with { ComputeTime = null } }));
        byte[] bytes = [.. Magic, .. new byte[FixedBytes - Magic.Length], .. json, .. new byte[CheckBytes]];
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(8), Version);
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(12), Seed);
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(16), json.Length);
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(^CheckBytes..), Crc32.HashToUInt32(bytes.AsSpan(..^CheckBytes)));
        return bytes;
    }

    /// <summary>Reads a header, and leaves the stream at the first record.</summary>
    public static LogHeader Read(Stream log, string path)
    {
        byte[] bytes = new byte[FixedBytes];
        if (log.ReadAtLeast(bytes, FixedBytes, throwOnEndOfStream: false) < FixedBytes || !bytes.AsSpan().StartsWith(Magic))
        {
            throw new InputException($"{path}: this is not a log. Make one with nanomote monitor --record.");
        }

        int version = BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(8));
        if (version > Version)
        {
            throw new InputException(
                $"{path}: format {version} is newer than this program, which reads {Version}. Update nanomote.");
        }

        int length = BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(16));
        Array.Resize(ref bytes, FixedBytes + Math.Clamp(length, 0, DeploymentFile.MaxMegabytes << 20) + CheckBytes);
        log.ReadAtLeast(bytes.AsSpan(FixedBytes), bytes.Length - FixedBytes, throwOnEndOfStream: false);
        if (Crc32.HashToUInt32(bytes.AsSpan(..^CheckBytes)) != BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(^CheckBytes..)))
        {
            throw new InputException(
                $"{path}: the start of the log, which holds the field, is damaged or cut short. Use another copy.");
        }

        string json = Encoding.UTF8.GetString(bytes.AsSpan(FixedBytes..^CheckBytes));
        return new(DeploymentFile.Parse(json, path, []), BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(12)));
    }
}
