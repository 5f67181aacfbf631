using System.Reflection;
using Mono.Cecil;

namespace NanoMote.Il;

/// <summary>Recognises mote assemblies: those compiled against nanoFramework's core library, other than the firmware's.</summary>
internal static class MoteAssemblies
{
    private static ReadOnlySpan<byte> CoreLibraryKeyToken => [0xC0, 0x7D, 0x48, 0x1E, 0x97, 0x58, 0xC7, 0x31];

    /// <summary>
    /// The firmware's adapters and their libraries allocate and throw, so they are neither checked nor metered.
    /// </summary>
    public static bool IsMote(ModuleDefinition module) =>
        !module.Name.StartsWith("NanoMote.Firmware", StringComparison.Ordinal)
        && module.AssemblyReferences.Any(reference => IsCoreLibrary(reference.Name, reference.PublicKeyToken));

    public static bool IsMote(Assembly assembly) =>
        assembly.GetReferencedAssemblies().Any(reference => IsCoreLibrary(reference.Name, reference.GetPublicKeyToken()));

    /// <summary>The paths of the mote assemblies in a folder, in order of name.</summary>
    public static IReadOnlyList<string> In(string directory) =>
        [.. Survey(directory).Where(file => file.IsMote).Select(file => file.Path)];

    /// <summary>Every managed assembly in a folder, in order of name.</summary>
    public static IReadOnlyList<AssemblyFile> Survey(string directory) =>
        [.. Directory.GetFiles(directory, "*.dll").Order(StringComparer.Ordinal).Select(Describe).OfType<AssemblyFile>()];

    private static AssemblyFile? Describe(string path)
    {
        try
        {
            using var module = ModuleDefinition.ReadModule(path);
            string[] references = [.. module.AssemblyReferences.Select(reference => reference.Name)];
            return module.Assembly is null ? null : new AssemblyFile(module.Assembly.Name.Name, path, IsMote(module), references);
        }
        catch (BadImageFormatException)
        {
            // A native library.
            return null;
        }
    }

    private static bool IsCoreLibrary(string? name, ReadOnlySpan<byte> keyToken) =>
        name == "mscorlib" && keyToken.SequenceEqual(CoreLibraryKeyToken);
}

/// <summary>An assembly on disk, with the simple names of those that it references.</summary>
internal sealed record AssemblyFile(string Name, string Path, bool IsMote, IReadOnlyList<string> References);
