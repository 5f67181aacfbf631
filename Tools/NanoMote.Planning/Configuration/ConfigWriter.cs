using System.Text;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Planning;

/// <summary>
/// Writes what <see cref="ConfigReader"/> reads. It checks nothing, since the planner reads each file back as a mote would.
/// </summary>
internal sealed class ConfigWriter : ConfigVisitor
{
    private readonly SortedList<ConfigSection, List<byte>> _sections = [];
    private List<byte> _section = [];

    // Optional values of 0 that are written only if another value follows them, so that older firmware reads the same file.
    private int _heldZeros;

    /// <summary>Sets a file's length and checksum to suit its other bytes.</summary>
    public static byte[] SetChecksum(byte[] file)
    {
        int end = file.Length - ConfigFormat.ChecksumBytes;
        BigEndian.Write(file, 8, file.Length);
        BigEndian.Write(file, end, new Crc32().Of(file, end));
        return file;
    }

    /// <summary>The whole configuration of a tag.</summary>
    public static byte[] TagFile(string id, HardwareConfig hardware)
    {
        ConfigWriter writer = new();
        new MoteFile { Id = Encoding.UTF8.GetBytes(id), Role = MoteRole.Tag, Hardware = hardware }.Visit(writer);
        return writer.Finish();
    }

    public override bool TryOpen(ConfigSection section, bool isUsed = true)
    {
        if (isUsed)
        {
            _sections.Add(section, _section = []);
            _heldZeros = 0;
        }

        return isUsed;
    }

    public override long Long(long value, long min, long max)
    {
        for (; _heldZeros > 0; _heldZeros--)
        {
            Append(_section, 0);
        }

        Append(_section, value);
        return value;
    }

    public override int Optional(int value, int min, int max)
    {
        _heldZeros += value == 0 ? 1 : 0;
        return value == 0 ? 0 : Int(value, min, max);
    }

    public override int Count(int value, int min, int max, int valuesEach) => Int(value, min, max);

    public override byte[] Bytes(byte[] value, int min, int max)
    {
        Int(value.Length, min, max);
        _section.AddRange(value);
        return value;
    }

    public byte[] Finish()
    {
        List<byte> body = [];
        foreach ((ConfigSection tag, List<byte> section) in _sections)
        {
            Append(body, (int)tag);
            Append(body, section.Count);
            body.AddRange(section);
        }

        byte[] file = new byte[ConfigFormat.HeaderBytes + body.Count + ConfigFormat.ChecksumBytes];
        body.CopyTo(file, ConfigFormat.HeaderBytes);
        BigEndian.Write(file, 0, ConfigFormat.Magic);
        BigEndian.Write(file, 4, ConfigFormat.Version);
        return SetChecksum(file);
    }

    private static void Append(List<byte> bytes, long value)
    {
        ulong rest = (ulong)((value << 1) ^ (value >> 63));
        for (; rest > 127; rest >>= 7)
        {
            bytes.Add((byte)(rest | 128));
        }

        bytes.Add((byte)rest);
    }
}
