using System;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>
/// Checks a configuration file's frame and hands out its values. It keeps the first fault, and from then on gives the least
/// value that each caller allows, so a section is read straight through and <see cref="Fault"/> tested once at the end.
/// </summary>
internal sealed class ConfigReader
{
    public ConfigFault Fault;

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
        Fault = CheckFrame();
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

    /// <summary>Goes to a section that must be there.</summary>
    public void Open(ConfigSection section) => Fail(!TryOpen(section), ConfigFault.Malformed);

    public bool TryOpen(ConfigSection section)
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

    public long Long(long min, long max)
    {
        long value = Next();
        if (Fault == ConfigFault.None && value >= min && value <= max)
        {
            return value;
        }

        Require(false);
        return min;
    }

    public int Int(int min, int max) => (int)Long(min, max);

    public bool Flag() => Int(0, 1) == 1;

    /// <summary>A member of an enumeration. One beyond the last belongs to newer firmware.</summary>
    public int Choice(int last)
    {
        int value = Int(0, int.MaxValue);
        Fail(value > last, ConfigFault.TooNew);
        return value > last ? 0 : value;
    }

    /// <summary>Whether the section goes on. A value that is appended to a section is read only if so.</summary>
    public bool HasMore => Position < _end;

    /// <summary>The length of a list, which the rest of the section must be able to hold.</summary>
    public int Count(int min, int max, int valuesEach)
    {
        int count = Int(min, max);
        Fail(count > (_end - Position) / valuesEach, ConfigFault.Malformed);
        return Fault == ConfigFault.None ? count : min;
    }

    /// <summary>A string of bytes. Only start-up code may call this.</summary>
    public byte[] Bytes(int min, int max)
    {
        byte[] bytes = new byte[Count(min, max, 1)];
        if (Fault == ConfigFault.None)
        {
            Array.Copy(_bytes, Position, bytes, 0, bytes.Length);
            Position += bytes.Length;
        }

        return bytes;
    }

    /// <summary>Refuses values that do not fit together.</summary>
    public void Require(bool holds) => Fail(!holds, ConfigFault.OutOfRange);

    /// <summary>Refuses what this image has no code for.</summary>
    public void Support(bool isKnown) => Fail(!isKnown, ConfigFault.TooNew);

    private void Fail(bool failed, ConfigFault fault)
    {
        if (failed && Fault == ConfigFault.None)
        {
            Fault = fault;
        }
    }

    // The checksum is tested before the version, so that damage to the version is not taken for a newer format.
    private ConfigFault CheckFrame() =>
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
        int tag = Int(1, int.MaxValue);
        int length = Count(0, int.MaxValue, 1);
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
