using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using NanoMote.Conformance;
using NanoMote.HostTests.Deployments;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Firmware;

/// <summary>A project for Visual Studio, as the description of the images has it. Paths are from the checkout.</summary>
/// <param name="Folder">It holds NAME.nfproj, where NAME is its own, and packages.config.</param>
/// <param name="AssemblyName">That of its output.</param>
/// <param name="SourceFolders">It compiles these, with all below them.</param>
/// <param name="Assemblies">The mote assemblies that it refers to, each of which has a project.</param>
/// <param name="Packages">With all that they need.</param>
internal sealed record NfProject(
    string Folder, string AssemblyName, string[] SourceFolders, Assembly[] Assemblies, IReadOnlyList<DevicePackage> Packages)
{
    private const string TestAssembly = "NFUnitTest";

    private static readonly DeviceProgram _deviceTests = new(
        "DeviceTests", TestAssembly,
        [new("DeviceTests", 0, DevicePackage.TestFramework), FirmwarePart.Core, FirmwarePart.Wired, .. CheckPrograms.Parts],
        [typeof(Suite)]);

    /// <summary>A leader's project carries every extension, since it is built for no one network.</summary>
    public static IReadOnlyList<NfProject> All { get; } =
    [
        .. _deviceTests.Assemblies.Select(Of),
        .. ImageSpec.Plain.Select(image => Of(image.WithAllExtensions.Program)),
        Of(_deviceTests),
    ];

    private IEnumerable<string> Friends { get; init; } = [];

    public string Path => $"{Folder}/{System.IO.Path.GetFileName(Folder)}.nfproj";

    public bool IsProgram => Folder.StartsWith("Firmware/Images/", StringComparison.Ordinal);

    public IEnumerable<string> Sources => SourceFolders.SelectMany(folder => Find(folder, "*.cs"));

    /// <summary>The files below a folder of the checkout, without what builds leave there.</summary>
    public static IEnumerable<string> Find(string folder, string pattern) =>
        Directory.GetFiles(Checkout.PathOf(folder), pattern, SearchOption.AllDirectories)
            .Select(file => System.IO.Path.GetRelativePath(Checkout.PathOf(""), file).Replace('\\', '/'))
            .Where(file => !file.Split('/').Any(part => part is "obj" or "bin" or ['.', ..])).Order(StringComparer.Ordinal);

    public static IEnumerable<string> FriendsOf(Assembly assembly) =>
        assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);

    public string PackagesText(string espNowVersion) => $"""
        <?xml version="1.0" encoding="utf-8"?>
        <packages>
        {Lines(Packages.Select(package =>
            $"  <package id=\"{package.Id}\" version=\"{package.Version ?? espNowVersion}\" targetFramework=\"netnano1.0\" />"))}
        </packages>

        """.ReplaceLineEndings("\n");

    public string ProjectText(string espNowVersion)
    {
        bool isTest = AssemblyName == TestAssembly;
        string[] testProperties =
        [
            "<IsTestProject>true</IsTestProject>", "<TestProjectType>UnitTest</TestProjectType>",
            @"<RunSettingsFilePath>$(MSBuildProjectDirectory)\nano.runsettings</RunSettingsFilePath>",
        ];
        string[] properties =
        [
            "<ProjectTypeGuids>{11A8DD76-328B-46DF-9F39-F559912D0360};{FAE04EC0-301F-11D3-BF4B-00C04F79EFBC}</ProjectTypeGuids>",
            $"<ProjectGuid>{GuidInSolution()}</ProjectGuid>", $"<OutputType>{(IsProgram ? "Exe" : "Library")}</OutputType>",
            $"<AssemblyName>{AssemblyName}</AssemblyName>", "<TargetFrameworkVersion>v1.0</TargetFrameworkVersion>",
            .. isTest ? testProperties : [],
        ];
        string[] testItems =
        [
            "<ProjectCapability Include=\"TestContainer\" />", "<None Include=\"nano.runsettings\" />",
            .. Reference(DevicePackage.TestFramework, "nanoFramework.UnitTestLauncher", "exe"),
        ];
        string[] items =
        [
            "<None Include=\"packages.config\" />",
            .. Sources.Select(source => $"<Compile Include=\"{Include(source)}\" />"),
            .. Friends.Select(friend => $"<InternalsVisibleTo Include=\"{friend}\" />"),
            .. Assemblies.Select(used => $"<ProjectReference Include=\"{Include(Of(used).Path)}\" />"),
            .. Packages.SelectMany(package => Reference(package, package.Assembly, "dll")),
            .. isTest ? testItems : [],
        ];
        return $"""
            <?xml version="1.0" encoding="utf-8"?>
            <!-- Generated from the description of the images, as is packages.config. See docs/images.md. -->
            <Project ToolsVersion="Current" DefaultTargets="Build" xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
              <PropertyGroup Label="Globals">
                <NanoFrameworkProjectSystemPath>$(MSBuildExtensionsPath)\nanoFramework\v1.0\</NanoFrameworkProjectSystemPath>
              </PropertyGroup>
              {Import("Default.props")}
              <Import Project="{Include("Firmware/nanoFramework.props")}" />
              <PropertyGroup>
            {Lines(properties.Select(line => "    " + line))}
              </PropertyGroup>
              {Import("props")}
              <ItemGroup>
            {Lines(items.Select(line => "    " + line))}
              </ItemGroup>
              {Import("CSharp.targets")}
              <ProjectExtensions>
                <ProjectCapabilities>
                  <ProjectConfigurationsDeclaredAsItems />
                </ProjectCapabilities>
              </ProjectExtensions>
            </Project>

            """.ReplaceLineEndings("\n");

        string[] Reference(DevicePackage package, string name, string extension) =>
        [
            $"<Reference Include=\"{name}\">",
            $"  <HintPath>{Include("packages")}\\{package.Id}.{package.Version ?? espNowVersion}"
                + $@"\lib\{name}.{extension}</HintPath>",
            "</Reference>",
        ];
    }

    private static NfProject Of(DeviceProgram program) => new(
        $"Firmware/{program.Parts[0].Folder}", program.AssemblyName, [.. program.Parts.Select(part => $"Firmware/{part.Folder}")],
        [.. program.Assemblies], program.Packages);

    /// <summary>A mote assembly's sources are those beside its .csproj.</summary>
    private static NfProject Of(Assembly assembly)
    {
        string name = assembly.GetName().Name!;
        string project = Find("Shared", $"{name}.csproj").Concat(Find("Firmware", $"{name}.csproj")).Single();
        return new(
            $"Firmware/Libraries/{name.Split('.')[^1]}", name, [project[..project.LastIndexOf('/')]],
            [.. DeviceProgram.WithReferences(assembly).SkipLast(1)], Programs.Library.Packages)
        {
            Friends = FriendsOf(assembly),
        };
    }

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private static string Import(string ending)
    {
        string file = $"$(NanoFrameworkProjectSystemPath)NFProjectSystem.{ending}";
        return $"<Import Project=\"{file}\" Condition=\"Exists('{file}')\" />";
    }

    private string Include(string file) =>
        System.IO.Path.GetRelativePath(Checkout.PathOf(Folder), Checkout.PathOf(file)).Replace('/', '\\');

    private string GuidInSolution()
    {
        Match entry = Regex.Match(
            File.ReadAllText(Checkout.PathOf("nanoMote.sln")), $"\"{Regex.Escape(Path.Replace('/', '\\'))}\", \"(.*)\"");
        Assert.True(entry.Success, $"Add {Path} to nanoMote.sln.");
        return entry.Groups[1].Value;
    }
}
