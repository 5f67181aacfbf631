using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Writes sections of a configuration from lists of values, for the cases to read.</summary>
internal static class SectionWriter
{
    // Every value is padded to this many bytes, which a varint allows.
    private const int ValueBytes = 4;

    /// <summary>A file with one section alone.</summary>
    public static byte[] Of(ConfigSection section, int[] values) =>
        Append(new byte[ConfigFormat.HeaderBytes + ConfigFormat.ChecksumBytes], section, values);

    public static byte[] Append(byte[] before, ConfigSection section, int[] values)
    {
        byte[] file = new byte[before.Length + (ValueBytes * (2 + values.Length))];
        int at = before.Length - ConfigFormat.ChecksumBytes;
        System.Array.Copy(before, file, at);
        for (int i = -2; i < values.Length; i++)
        {
            int value = i == -2 ? (int)section : i == -1 ? ValueBytes * values.Length : values[i];
            int zigzag = (value << 1) ^ (value >> 31);
            for (int part = 0; part < ValueBytes; part++)
            {
                file[at++] = (byte)(((zigzag >> (7 * part)) & 127) | (part < ValueBytes - 1 ? 128 : 0));
            }
        }

        BigEndian.Write(file, 0, ConfigFormat.Magic);
        BigEndian.Write(file, 4, ConfigFormat.Version);
        BigEndian.Write(file, 8, file.Length);
        BigEndian.Write(file, at, new Crc32().Of(file, at));
        return file;
    }
}
