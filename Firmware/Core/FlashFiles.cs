using System.IO;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>The mote's files on the internal flash drive. A failure throws, and so ends in a reboot.</summary>
internal sealed class FlashFiles : IFileStore
{
    public static byte[] Read(string path) => File.Exists(path) ? File.ReadAllBytes(path) : new byte[0];

    public byte[] Read(StoredFile file) => Read(PathOf(file));

    public void Write(StoredFile file, byte[] bytes) => File.WriteAllBytes(PathOf(file), bytes);

    public static string PathOf(StoredFile file) => file switch
    {
        StoredFile.ConfigA => @"I:\nanomote-a.cfg",
        StoredFile.ConfigB => @"I:\nanomote-b.cfg",
        StoredFile.CountersA => @"I:\nanomote-a.cnt",
        _ => @"I:\nanomote-b.cnt",
    };
}
