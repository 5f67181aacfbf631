using System.Reflection;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>The firmware's sources, which this assembly carries so that the installed tool needs no checkout.</summary>
internal static class FirmwareSources
{
    /// <summary>The one file that differs between the images of a base name.</summary>
    public const string ExtensionsPath = "Roles/Leader/Extensions.cs";

    private const string Prefix = "Firmware/";

    private static readonly Assembly _holder = typeof(FirmwareSources).Assembly;

    /// <summary>A program's sources, with their paths from the Firmware folder.</summary>
    public static IEnumerable<(string Path, string Text)> Of(DeviceProgram program) =>
        from resource in _holder.GetManifestResourceNames().Order(StringComparer.Ordinal)
        let path = resource.Replace('\\', '/')[Prefix.Length..]
        where program.Parts.Any(part => path.StartsWith(part.Folder + "/", StringComparison.Ordinal))
        select (path, path == ExtensionsPath ? ExtensionsOf(program) : Read(resource));

    public static string ExtensionsOf(DeviceProgram program)
    {
        IEnumerable<string> extensions = program.Uses.Where(type => type.IsSubclassOf(typeof(Extension)))
            .Select(type => $"        new {type.FullName!["NanoMote.".Length..]}(),\n");
        return $$"""
            // Generated from the description of the images. nanomote firmware lists only what a mote's configuration needs.
            using {{typeof(Extension).Namespace}};

            namespace NanoMote.Firmware;

            internal static class Extensions
            {
                public static Extension[] Create() => new Extension[]
                {
            {{string.Concat(extensions)}}    };
            }

            """.ReplaceLineEndings("\n");
    }

    private static string Read(string resource)
    {
        using StreamReader reader = new(_holder.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
