using System.Reflection;
using System.Text;
using System.Xml.Linq;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>
/// The files and MSBuild tasks that make one program's assemblies. Every path is from the build folder, so the digest does not
/// depend on where that is.
/// </summary>
internal sealed class BuildRecipe(DeviceProgram program, PackageCache packages)
{
    public DeviceProgram Program => program;

    /// <summary>Where its inputs are put, and its outputs appear.</summary>
    public string Folder => $"programs/{program.Name}";

    /// <summary>The .pe files of its image: the core library first, and the program last.</summary>
    public IEnumerable<string> Outputs => program.Packages.Select(package => packages.FileOf(package, "pe"))
        .Concat(OwnDlls.Select(dll => Path.ChangeExtension(dll, "pe")));

    /// <summary>The mote assemblies are the files that this process runs, and are not compiled again.</summary>
    public IEnumerable<(string Path, byte[] Bytes)> Inputs =>
        program.Assemblies.Select(assembly => (DllOf(assembly), File.ReadAllBytes(assembly.Location)))
            .Concat(FirmwareSources.Of(program).Select(source => (PathOf(source.Path), Encoding.UTF8.GetBytes(source.Text))));

    /// <summary>It changes with any input, package, version or setting.</summary>
    public string Digest => Manifest.Digest(Encoding.UTF8.GetBytes(string.Join(
        '\n', Inputs.Select(input => Manifest.Digest(input.Bytes)).Concat(Tasks.Prepend(Processor(packages)).Select(Text)))));

    private IEnumerable<string> OwnDlls =>
        program.Assemblies.Select(DllOf).Concat(program.Parts.Count == 0 ? [] : [PathOf($"{program.AssemblyName}.dll")]);

    private IEnumerable<XElement> Tasks
    {
        get
        {
            string[] libraries = [.. program.Packages.Select(package => packages.FileOf(package, "dll"))];
            string references = string.Join(';', libraries.Concat(program.Assemblies.Select(DllOf)));
            if (program.Parts.Count > 0)
            {
                // A library may have been compiled against an earlier build of another, which the nanoCLR accepts.
                yield return Task(
                    "Csc", ("Sources", string.Join(';', FirmwareSources.Of(program).Select(source => PathOf(source.Path)))),
                    ("References", references), ("OutputAssembly", OwnDlls.Last()), ("TargetType", "exe"), ("NoConfig", true),
                    ("NoStandardLib", true), ("LangVersion", 12), ("Nullable", "enable"), ("Optimize", true),
                    ("Deterministic", true), ("DisabledWarnings", "1701;1702"), ("UseSharedCompilation", true));
            }

            foreach (string dll in OwnDlls)
            {
                yield return Task(
                    "MetaDataProcessorTask", ("Parse", dll), ("LoadHints", references),
                    ("Compile", Path.ChangeExtension(dll, "pe")));
            }
        }
    }

    /// <summary>The content of a project whose target of this name follows the recipes.</summary>
    public static XElement[] Project(string target, IEnumerable<BuildRecipe> recipes, PackageCache packages) =>
        [Processor(packages), new("Target", new XAttribute("Name", target), recipes.SelectMany(recipe => recipe.Tasks))];

    private static XElement Processor(PackageCache packages) => Task(
        "UsingTask", ("TaskName", "MetaDataProcessorTask"), ("AssemblyFile", packages.FileOf(PackageCache.Processor, "dll")));

    private static XElement Task(string name, params (string Name, object Value)[] parameters) =>
        new(name, parameters.Select(parameter => new XAttribute(parameter.Name, parameter.Value)));

    private static string Text(XElement task) => task.ToString();

    private string PathOf(string name) => $"{Folder}/{name}";

    private string DllOf(Assembly assembly) => PathOf(Path.GetFileName(assembly.Location));
}
