using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Conformance;

/// <summary>Writes the part of a configuration that an add-on reads.</summary>
internal static class FilterSection
{
    /// <summary>A file with that section alone.</summary>
    public static byte[] Of(int[] values) => Append(new byte[ConfigFormat.HeaderBytes + ConfigFormat.ChecksumBytes], values);

    /// <summary>Adds a section to a file, with each value in four bytes.</summary>
    public static byte[] Append(byte[] before, int[] values, ConfigSection section = ConfigSection.Filter)
    {
        byte[] file = new byte[before.Length + 2 + (4 * values.Length)];
        int at = before.Length - ConfigFormat.ChecksumBytes;
        System.Array.Copy(before, file, at);
        file[at++] = (byte)(2 * (int)section);
        file[at++] = (byte)(8 * values.Length);
        for (int i = 0; i < 4 * values.Length; i++)
        {
            int zigzag = (values[i / 4] << 1) ^ (values[i / 4] >> 31);
            file[at++] = (byte)(((zigzag >> (7 * (i % 4))) & 127) + (i % 4 == 3 ? 0 : 128));
        }

        BigEndian.Write(file, 0, ConfigFormat.Magic);
        BigEndian.Write(file, 4, ConfigFormat.Version);
        BigEndian.Write(file, 8, file.Length);
        BigEndian.Write(file, at, new Crc32().Of(file, at));
        return file;
    }
}
