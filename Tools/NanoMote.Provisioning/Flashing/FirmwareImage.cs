using System.Buffers.Binary;
using System.Text;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>An assembly that has a native half, which the board's runtime must hold with the same checksum.</summary>
internal sealed record NativeAssembly(string Name, uint Checksum);

/// <summary>A nanoFramework deployment image: .pe assemblies one after another, each padded to four bytes.</summary>
internal sealed record FirmwareImage(string Path, string Sha256, IReadOnlyList<NativeAssembly> Natives)
{
    // Offsets in an assembly's header. The last of its 16 tables' offsets is the assembly's length.
    private const int ChecksumAt = 20;
    private const int NameAt = 36;
    private const int StringsAt = 40 + (4 * 11);
    private const int LengthAt = 40 + (4 * 15);
    private const int HeaderBytes = 124;

    public bool UsesEspNow => Natives.Any(native => native.Name == "nanoFramework.EspNow");

    /// <summary>
    /// Where Visual Studio puts an image under the Firmware folder, unless it has been copied into the folder itself.
    /// </summary>
    public static string PathIn(string folder, string firmware)
    {
        string name = $"NanoMote.{firmware}.bin";
        string copied = System.IO.Path.Join(folder, name);
        return File.Exists(copied) ? copied : System.IO.Path.Join(folder, "Images", firmware, "bin", "Release", name);
    }

    public static FirmwareImage Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                $"{path}: there is no such firmware image, and the others here were not built by nanomote. "
                + "Leave out --firmware to have all of them built.");
        }

        byte[] image;
        try
        {
            image = File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: it cannot be read ({error.Message}). Build the firmware again.");
        }

        List<NativeAssembly> natives = [];
        ReadOnlySpan<byte> rest = image;
        do
        {
            int length = rest.Length >= HeaderBytes && rest.StartsWith("NFMRK1"u8)
                ? BinaryPrimitives.ReadInt32LittleEndian(rest[LengthAt..])
                : 0;
            if (length < HeaderBytes || length > rest.Length)
            {
                throw new InputException(
                    $"{path}: this is not a whole deployment image for nanoFramework 1.x. Build the firmware again.");
            }

            if (BinaryPrimitives.ReadUInt32LittleEndian(rest[ChecksumAt..]) is not 0 and uint checksum)
            {
                natives.Add(new(NameOf(rest[..length]), checksum));
            }

            rest = rest[Math.Min((length + 3) & ~3, rest.Length)..];
        }
        while (!rest.IsEmpty);
        return new(System.IO.Path.GetFullPath(path), Manifest.Digest(image), natives);
    }

    /// <summary>A name beyond the assembly's own strings is in the runtime's table, where the core library's is.</summary>
    private static string NameOf(ReadOnlySpan<byte> assembly)
    {
        long start = BinaryPrimitives.ReadUInt32LittleEndian(assembly[StringsAt..])
            + (long)BinaryPrimitives.ReadUInt16LittleEndian(assembly[NameAt..]);
        return start < assembly.Length && assembly[(int)start..].IndexOf((byte)0) is > 0 and int length
            ? Wording.Show(Encoding.UTF8.GetString(assembly.Slice((int)start, length)))
            : "mscorlib";
    }
}
