using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NanoMote.HostTests.Deployments;
using NanoMote.HostTests.Images;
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

        // nanoFramework.props adds this one to every project.
        Assert.Equal(["Shared/Friends.cs"], sources.Except(NfProject.All.SelectMany(project => project.Sources)).Except(built));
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

    private static CSharpCompilation Compile(NfProject project)
    {
        string language = XDocument.Load(Checkout.PathOf("Firmware/nanoFramework.props")).Descendants()
            .Single(element => element.Name.LocalName == "LangVersion").Value;
        Assert.True(LanguageVersionFacts.TryParse(language, out LanguageVersion version));

        return CSharpCompilation.Create(
            project.AssemblyName,
            project.Sources.Append("Shared/Friends.cs")
                .Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(Checkout.PathOf(file)), new(version), file)),
            project.Packages.Select(StandInFeed.ReferenceTo)
                .Concat(project.Assemblies.Select(used => MetadataReference.CreateFromFile(used.Location))),
            new(project.IsProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable));
    }
}
