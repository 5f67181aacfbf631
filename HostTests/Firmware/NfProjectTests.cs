using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NanoMote.HostTests.Deployments;

namespace NanoMote.HostTests.Firmware;

/// <summary>The .nfproj files, which the ordinary build does not read.</summary>
public partial class NfProjectTests
{
    private const string Declarations = "HostTests/Firmware/Declarations";

    private readonly Dictionary<string, CSharpCompilation> _compilations = [];

    [Fact]
    public void Each_nfproj_lists_the_sources_of_its_folders() => Assert.All(NfProject.All, project =>
    {
        string items = string.Concat(project.SourceFolders.SelectMany(folder => NfProject.Find(folder, "*.cs"))
            .Select(file => $"    <Compile Include=\"{project.Include(file)}\" />\n"));
        string text = CompileItems().Replace(Read(project.Path), _ => items);

        Assert.True(Pinned.Holds(project.Path, text), $"{project.Path} has drifted. Run: {Pinned.Command("Each_nfproj_lists")}");
    });

    [Fact]
    public void Every_source_of_the_motes_and_the_firmware_is_in_some_nfproj()
    {
        IEnumerable<string> sources = NfProject.Find("Shared", "*.cs").Concat(NfProject.Find("Firmware", "*.cs"));

        // nanoFramework.props adds the first to every project. The second is for the nanoCLR on a desktop.
        Assert.Equal(
            ["Shared/Friends.cs", "Firmware/Conformance/Runner/Program.cs"],
            sources.Except(NfProject.All.SelectMany(project => project.Sources)));
    }

    [Fact]
    public void Each_nfproj_is_in_the_solution_and_pins_the_packages_that_it_refers_to_at_one_version()
    {
        string solution = Read("nanoMote.sln");

        Assert.All(NfProject.All, project =>
        {
            Assert.Contains($"\"{project.Path.Replace('/', '\\')}\", \"{project.Value("ProjectGuid")}\"", solution);
            Assert.Equal(project.Packages.Order(), project.Libraries.Select(library => library.Split('/')[1]).Distinct().Order());
        });
        string[] pinned = [.. NfProject.All.SelectMany(project => project.Packages).Distinct()];
        Assert.Distinct(pinned.Select(package => Version().Replace(package, "")));
        Assert.Contains($"nanoFramework.CoreLibrary.{Property("Shared/Mote.props", "CoreLibraryVersion")}", pinned);
    }

    [Fact]
    public void An_image_carries_ble_esp_now_and_leader_code_only_as_its_name_says() => Assert.All(Bench.Images.Keys, name =>
    {
        NfProject image = NfProject.All.Single(project => project.AssemblyName == $"NanoMote.{name}");
        string[] carried = [.. Closure(image).SelectMany(project => project.Packages.Append(project.AssemblyName))];
        bool Has(string word) => carried.Any(part => part.Contains(word, StringComparison.Ordinal));

        Assert.Equal(name.Contains("Ble", StringComparison.Ordinal), Has("Bluetooth"));
        Assert.Equal(!name.Contains("Udp", StringComparison.Ordinal), Has("EspNow"));
        Assert.Equal(name.StartsWith("Leader", StringComparison.Ordinal), Has("NanoMote.Estimation"));

        // The deployment image is made of the project's own references.
        Assert.Empty(Closure(image).SelectMany(project => project.Packages).Except(image.Packages));
        Assert.Equal(Closure(image).Count() - 1, image.Projects.Count());
    });

    /// <summary>
    /// A package that has been restored is used as it is; any other is stood in for by its file of declarations.
    /// </summary>
    [Fact]
    public void Each_nfproj_compiles_from_its_own_lists_against_the_real_packages_where_they_are_restored() =>
        Assert.All(NfProject.All, project => Assert.Empty(
            Compile(project).GetDiagnostics().Where(finding => finding.Severity == DiagnosticSeverity.Error)));

    private static IEnumerable<NfProject> Closure(NfProject project) =>
        project.Projects.SelectMany(Closure).Append(project).DistinctBy(each => each.Path);

    private static string Read(string path) => File.ReadAllText(Checkout.PathOf(path)).ReplaceLineEndings("\n");

    private static string Property(string path, string name) =>
        XDocument.Parse(Read(path)).Descendants().Single(element => element.Name.LocalName == name).Value;

    [GeneratedRegex(@"(    <Compile Include=.*\n)+")]
    private static partial Regex CompileItems();

    [GeneratedRegex(@"\.\d.*")]
    private static partial Regex Version();

    private CSharpCompilation Compile(NfProject project) => Compile(
        project.AssemblyName, project.Sources.Append("Shared/Friends.cs").Select(file => (file, Read(file))),
        project.Value("OutputType") == "Exe",
        project.Libraries.Select(Library).OfType<MetadataReference>()
            .Concat(project.Projects.Select(used => Compile(used).ToMetadataReference())));

    private MetadataReference? Library(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path), declared = $"{Declarations}/Packages/{name}.cs";
        return name == "mscorlib" ? null
            : File.Exists(Checkout.PathOf(path)) ? MetadataReference.CreateFromFile(Checkout.PathOf(path))
            : File.Exists(Checkout.PathOf(declared))
                ? Compile(name, [Public(declared)], false, [FakeChip()]).ToMetadataReference()
            : null;

        static (string, string) Public(string file) =>
            (file, Read(file).Replace("internal ", "public ", StringComparison.Ordinal));

        MetadataReference FakeChip() => Compile("Chip", [Public($"{Declarations}/Chip.cs")], false, []).ToMetadataReference();
    }

    private CSharpCompilation Compile(
        string name, IEnumerable<(string Path, string Text)> sources, bool isProgram, IEnumerable<MetadataReference> references)
    {
        if (!_compilations.TryGetValue(name, out CSharpCompilation? compilation))
        {
            string language = Property("Firmware/nanoFramework.props", "LangVersion");
            Assert.True(LanguageVersionFacts.TryParse(language, out LanguageVersion version));
            _compilations[name] = compilation = CSharpCompilation.Create(
                name, sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, new(version), source.Path)),
                [Il.Snippet.CoreLibrary, .. references],
                new(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                    nullableContextOptions: NullableContextOptions.Enable));
        }

        return compilation;
    }
}
