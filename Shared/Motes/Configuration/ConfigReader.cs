using System;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>
/// Checks a configuration file's header and checksum, and hands out its values. After the first fault it gives the least value
/// that each caller allows, so a file is read straight through and <see cref="ConfigVisitor.Fault"/> tested once at the end.
/// </summary>
internal sealed class ConfigReader : ConfigVisitor
{
    /// <summary>The section that is being read, or in which the fault lies.</summary>
    public ConfigSection Section;

    /// <summary>The offset of the next value, or of the end of the one at fault.</summary>
    public int Position;

    private const int MaxValueBits = 56;

    private readonly byte[] _bytes;
    private readonly int _bodyEnd;
    private int _end;

    /// <param name="bytes">A whole file, or an empty array if there is none.</param>
    public ConfigReader(byte[] bytes)
    {
        _bytes = bytes;
        _bodyEnd = bytes.Length - ConfigFormat.ChecksumBytes;
        Fault = CheckFile();
        int last = 0;
        for (Position = ConfigFormat.HeaderBytes; Fault == ConfigFault.None && Position < _bodyEnd;)
        {
            int tag = NextSection();
            Require(tag > last);
            Fail(tag >= (int)ConfigSection.Unknown, ConfigFault.TooNew);
            last = tag;
            Position = _end;
        }

        _end = Position;
    }

    /// <summary>Whether the file is as it was written, whatever it says.</summary>
    public bool IsIntact => Fault is ConfigFault.None or >= ConfigFault.TooNew;

    public override bool TryOpen(ConfigSection section, bool isUsed = true)
    {
        Close();
        if (Fault != ConfigFault.None)
        {
            return false;
        }

        Section = section;
        for (Position = ConfigFormat.HeaderBytes; Position < _bodyEnd; Position = _end)
        {
            if (NextSection() == (int)section)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Ends a section. A value that this firmware does not know must be 0, which means "as before it existed".</summary>
    public void Close()
    {
        while (Fault == ConfigFault.None && HasMore)
        {
            Fail(Next() != 0, ConfigFault.TooNew);
        }
    }

    public override long Long(long value, long min, long max)
    {
        value = Next();
        if (Fault == ConfigFault.None && value >= min && value <= max)
        {
            return value;
        }

        Require(false);
        return min;
    }

    public override int Optional(int value, int min, int max) => HasMore ? Int(value, min, max) : 0;

    /// <summary>Whether the section goes on.</summary>
    public bool HasMore => Position < _end;

    public override int Count(int value, int min, int max, int valuesEach)
    {
        int count = Int(value, min, max);
        Fail(count > (_end - Position) / valuesEach, ConfigFault.Malformed);
        return Fault == ConfigFault.None ? count : min;
    }

    public override byte[] Bytes(byte[] value, int min, int max)
    {
        byte[] bytes = new byte[Count(0, min, max, 1)];
        if (Fault == ConfigFault.None)
        {
            Array.Copy(_bytes, Position, bytes, 0, bytes.Length);
            Position += bytes.Length;
        }

        return bytes;
    }

    // The checksum is tested before the version, so that damage to the version is not taken for a newer format.
    private ConfigFault CheckFile() =>
        _bytes.Length == 0 ? ConfigFault.Missing
        : _bytes.Length >= 4 && Word(0) != ConfigFormat.Magic ? ConfigFault.NotAConfiguration
        : _bodyEnd < ConfigFormat.HeaderBytes || Word(8) > _bytes.Length ? ConfigFault.Truncated
        : Word(8) != _bytes.Length || Word(_bodyEnd) != new Crc32().Of(_bytes, _bodyEnd) ? ConfigFault.Damaged
        : Word(4) > ConfigFormat.Version ? ConfigFault.TooNew
        : Word(4) < 1 ? ConfigFault.Malformed
        : ConfigFault.None;

    private int Word(int offset) => BigEndian.Read(_bytes, offset);

    private int NextSection()
    {
        _end = _bodyEnd;
        int tag = Int(0, 1, int.MaxValue);
        int length = Count(0, 0, int.MaxValue, 1);
        _end = Position + length;
        return tag;
    }

    /// <summary>A zigzag varint: seven bits a byte, the lowest first, with the sign in bit 0.</summary>
    private long Next()
    {
        long value = 0;
        for (int shift = 0; Fault == ConfigFault.None && shift < MaxValueBits && Position < _end; shift += 7)
        {
            int part = 256 | _bytes[Position++];
            value += (long)(part & 127) << shift;
            if ((part & 128) == 0)
            {
                return (value >> 1) ^ -(value & 1);
            }
        }

        Fail(true, ConfigFault.Malformed);
        return 0;
    }
}
