using NanoMote.Declarations;

namespace System.IO;

internal static class File
{
    public static bool Exists(string path) => Chip.Current.Flash.Read(path) != null;

    public static byte[] ReadAllBytes(string path) => Chip.Current.Flash.Read(path) ?? throw new InvalidOperationException(path);

    public static void WriteAllBytes(string path, byte[] bytes) => Chip.Current.Flash.Write(path, bytes);

    public static void Delete(string path) => Chip.Current.Flash.Delete(path);
}
