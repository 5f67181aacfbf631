using NanoMote.Conformance;
using NanoMote.Library;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>Everything that <see cref="ImageFolder"/> can build.</summary>
internal static class Programs
{
    public static DeviceProgram Conformance { get; } =
        new("Conformance", "NanoMote.Conformance.Runner", [new("Conformance/Runner", 0)], [typeof(Suite)]);

    /// <summary>The assemblies of the package NanoMote.Library.</summary>
    public static DeviceProgram Library { get; } = new("Library", "NanoMote.Library", [], [typeof(PositionTracker)]);

    /// <summary>What is built when no network says what it needs.</summary>
    public static IReadOnlyList<DeviceProgram> Standard { get; } =
        [.. ImageSpec.Plain.Select(image => image.Program), .. CheckPrograms.All, Conformance, Library];

    /// <summary>Those, and the leaders with every choice of extensions.</summary>
    public static IEnumerable<DeviceProgram> All => Standard.Concat(
        from image in ImageSpec.Plain
        let all = image.WithAllExtensions.ExtensionBits
        from bits in Enumerable.Range(1, all)
        where (bits & ~all) == 0
        select (image with { ExtensionBits = bits }).Program);

    /// <summary>A provisioned mote's program. Its configuration says which, whatever version wrote the folder.</summary>
    public static DeviceProgram For(ProvisionFolder folder, ManifestMote mote)
    {
        folder.Verify(mote);
        bool locates = mote.Firmware.StartsWith("Locator", StringComparison.Ordinal);
        return ImageSpec.Of(File.ReadAllBytes(folder.PathOf(mote)), locates).Program;
    }
}
