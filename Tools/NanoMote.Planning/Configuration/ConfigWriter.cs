using System.Text;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Planning;

/// <summary>Writes what <see cref="ConfigReader"/> reads. Sections are opened in the order of their tags.</summary>
internal sealed class ConfigWriter
{
    private readonly List<byte> _file = new(256);
    private readonly List<byte> _section = new(128);

    public ConfigWriter() => _file.AddRange(stackalloc byte[ConfigFormat.HeaderBytes]);

    /// <summary>Sets a file's length and checksum to suit its other bytes.</summary>
    public static byte[] SetChecksum(byte[] file)
    {
        int end = file.Length - ConfigFormat.ChecksumBytes;
        BigEndian.Write(file, 8, file.Length);
        BigEndian.Write(file, end, new Crc32().Of(file, end));
        return file;
    }

    public static int Flag(bool value) => value ? 1 : 0;

    /// <summary>The number of a name, in a list that is in the order of the motes' enumeration.</summary>
    public static int Choice(IReadOnlyList<string> names, string name) => names.ToList().IndexOf(name);

    public ConfigWriter Open(ConfigSection section)
    {
        Close();
        Append(_file, (int)section);
        return this;
    }

    public ConfigWriter Put(params ReadOnlySpan<long> values)
    {
        foreach (long value in values)
        {
            Append(_section, value);
        }

        return this;
    }

    public ConfigWriter PutBytes(ReadOnlySpan<byte> bytes)
    {
        Append(_section, bytes.Length);
        _section.AddRange(bytes);
        return this;
    }

    public ConfigWriter PutIdentity(string id, MoteRole role, ReadOnlySpan<byte> key) =>
        Open(ConfigSection.Identity).PutBytes(Encoding.UTF8.GetBytes(id)).Put((int)role).PutBytes(key);

    public ConfigWriter PutHardware(HardwareConfig board) => Open(ConfigSection.Hardware)
        .Put((int)board.Radio, board.Channel, board.RadioPort).PutBytes(board.WifiSsid).PutBytes(board.WifiPassword)
        .Put((int)board.Sleep, Flag(board.WakesOnPin))
        .Put((int)board.Driver, board.InputPin, board.TriggerPin, board.AdcChannel, Flag(board.IsActiveLow), board.SampleMs)
        .Put(board.AdcOffsetMilli, board.AdcStepMicro, board.CountsFactor, board.CountsShift, board.AirDeciC, board.MaxRangeMm)
        .Put(board.PingSlot, board.PingSlotMs, board.BeaconAddress, board.BeaconTag)
        .Put((int)board.Uplink, board.UplinkTxPin, board.UplinkRxPin, board.UplinkBaud).PutBytes(board.UplinkHost)
        .Put(board.UplinkPort).PutBytes(board.SntpServer);

    public byte[] Finish()
    {
        Close();
        byte[] file = new byte[_file.Count + ConfigFormat.ChecksumBytes];
        _file.CopyTo(file);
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

    private void Close()
    {
        if (_file.Count > ConfigFormat.HeaderBytes)
        {
            Append(_file, _section.Count);
            _file.AddRange(_section);
            _section.Clear();
        }
    }
}
