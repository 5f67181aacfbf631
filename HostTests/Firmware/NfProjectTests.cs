using System.Reflection;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NanoMote.HostTests.Deployments;
using NanoMote.HostTests.Images;
using NanoMote.Il;
using NanoMote.Il.Heap;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Firmware;

/// <summary>The .nfproj files, which the ordinary build does not read.</summary>
public class NfProjectTests
{
    [Fact]
    public void Each_nfproj_lists_what_the_description_of_the_images_says()
    {
        // No release of ESP-NOW is pinned. The projects keep the one that they have, until another is given.
        string espNow = Environment.GetEnvironmentVariable("NANOMOTE_ESP_NOW")
            ?? XDocument.Load(Checkout.PathOf("Firmware/Images/Sensor/packages.config")).Descendants("package")
                .Single(package => package.Attribute("id")!.Value == DevicePackage.EspNow.Id).Attribute("version")!.Value;
        DeviceProgram leader = new ImageSpec(ImageRole.Leader, false, RadioKind.EspNow).WithAllExtensions.Program;
        (string Path, string Text)[] files =
        [
            .. NfProject.All.Select(project => (project.Path, project.ProjectText(espNow))),
            .. NfProject.All.Select(project => ($"{project.Folder}/packages.config", project.PackagesText(espNow))),
            ($"Firmware/{FirmwareSources.ExtensionsPath}", FirmwareSources.ExtensionsOf(leader)),
        ];

        Assert.All(files, file => Assert.True(
            GoldenFile.Holds(file.Path, file.Text), $"{file.Path} has drifted. Run: {GoldenFile.Command("Each_nfproj_lists")}"));
        Assert.Empty(NfProject.Find("Firmware", "*.nfproj").Except(files.Select(file => file.Path)));
    }

    [Fact]
    public void Every_source_of_the_motes_and_the_firmware_is_in_some_nfproj_or_program()
    {
        IEnumerable<string> sources = NfProject.Find("Shared", "*.cs").Concat(NfProject.Find("Firmware", "*.cs"));
        IEnumerable<string> built = Programs.Standard.SelectMany(FirmwareSources.Of).Select(source => $"Firmware/{source.Path}");

        Assert.Empty(sources.Except(NfProject.All.SelectMany(project => project.Sources)).Except(built));
    }

    [Fact]
    public void Each_nfproj_compiles_from_its_own_lists_and_an_image_keeps_within_the_tables_that_are_forecast_for_it()
    {
        using Scratch scratch = new();

        Assert.All(NfProject.All, project => Assert.Empty(Compile(project).Emit(scratch.PathOf($"{project.AssemblyName}.dll"))
            .Diagnostics.Where(finding => finding.Severity == DiagnosticSeverity.Error)));
        Assert.All(ImageSpec.Plain, image => Assert.InRange(
            AssemblyRam.Estimate(scratch.PathOf($"{image.Program.AssemblyName}.dll")), 0, image.ProgramTableBytes));
    }

    [Fact]
    public void Each_assembly_names_only_friends_that_use_it()
    {
        using Scratch scratch = new();
        Assert.All(NfProject.All, project => Compile(project).Emit(scratch.PathOf($"{project.AssemblyName}.dll")));
        AssemblyFile[] built = [.. MoteAssemblies.Survey(AppContext.BaseDirectory), .. MoteAssemblies.Survey(scratch.PathOf(""))];

        // A constant leaves no reference behind, and the tests do not load every project, so the sources count as well.
        bool Uses(string friend, string used) =>
            built.Any(file => file.Name == friend && file.References.Contains(used))
            || Programs.Standard.Where(program => program.AssemblyName == friend).SelectMany(program => program.Assemblies)
                .Any(assembly => !built.Any(file => file.Name == friend) && assembly.GetName().Name == used)
            || ((string[])["Shared", "Firmware", "Tools", "HostTests"])
                .SelectMany(top => NfProject.Find(top, $"{friend.Replace("nanomote", "NanoMote.Cli")}.csproj"))
                .SelectMany(project => NfProject.Find(Path.GetDirectoryName(project)!, "*.cs"))
                .Concat(NfProject.All.Where(project => project.AssemblyName == friend).SelectMany(project => project.Sources))
                .Any(source => File.ReadAllText(Checkout.PathOf(source)).Contains($"using {used}", StringComparison.Ordinal));

        string needless = string.Join(
            '\n',
            from file in MoteAssemblies.Survey(AppContext.BaseDirectory)
            where file.Name.StartsWith("nanomote", StringComparison.OrdinalIgnoreCase)
            from friend in NfProject.FriendsOf(Assembly.Load(file.Name))
            where !Uses(friend, file.Name)
            select $"{file.Name} to {friend}");
        Assert.True(needless == "", needless);
    }

    private static CSharpCompilation Compile(NfProject project)
    {
        string language = XDocument.Load(Checkout.PathOf("Firmware/nanoFramework.props")).Descendants()
            .Single(element => element.Name.LocalName == "LangVersion").Value;
        Assert.True(LanguageVersionFacts.TryParse(language, out LanguageVersion version));

        return CSharpCompilation.Create(
            project.AssemblyName,
            project.Sources
                .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Checkout.PathOf(file)), new(version), file)),
            project.Packages.Select(StandInFeed.ReferenceTo)
                .Concat(project.Assemblies.Select(used => MetadataReference.CreateFromFile(used.Location))),
            new(project.IsProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable));
    }
}
