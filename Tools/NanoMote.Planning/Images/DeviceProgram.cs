using System.Reflection;
using NanoMote.Il;

namespace NanoMote.Planning;

/// <summary>What is compiled, converted and joined to make one deployment image.</summary>
/// <param name="Name">Its image is NanoMote.NAME.bin.</param>
/// <param name="AssemblyName">That of its own sources. Each mote assembly that it calls must have it as a friend.</param>
/// <param name="Parts">Its own sources. With none it is a library, which is only converted.</param>
/// <param name="Uses">A type of each mote assembly that those sources call.</param>
internal sealed record DeviceProgram(
    string Name, string AssemblyName, IReadOnlyList<FirmwarePart> Parts, IReadOnlyList<Type> Uses)
{
    /// <summary>The mote assemblies, as this process loaded them, each after those that it refers to.</summary>
    public IReadOnlyList<Assembly> Assemblies => [.. Uses.SelectMany(type => WithReferences(type.Assembly)).Distinct()];

    public IReadOnlyList<DevicePackage> Packages => DevicePackage.WithNeeds(Parts.SelectMany(part => part.Packages));

    public static IEnumerable<Assembly> WithReferences(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Where(name => name.Name != DevicePackage.CoreLibrary.Assembly).Select(Assembly.Load).Where(MoteAssemblies.IsMote)
        .OrderBy(used => used.FullName, StringComparer.Ordinal).SelectMany(WithReferences).Append(assembly).Distinct();
}
