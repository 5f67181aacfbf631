using System.Xml.Linq;
using NanoMote.HostTests.Deployments;

namespace NanoMote.HostTests.Firmware;

/// <summary>An .nfproj file, with its paths made relative to the checkout.</summary>
internal sealed class NfProject(string path)
{
    private readonly XDocument _xml = XDocument.Load(Checkout.PathOf(path));

    public static IEnumerable<NfProject> All => Find("Firmware", "*.nfproj").Select(path => new NfProject(path));

    public string Path => path;

    public string Folder => System.IO.Path.GetDirectoryName(path)!;

    public string AssemblyName => Value("AssemblyName");

    public IEnumerable<string> Sources => Items("Compile").Select(item => Resolve(item.Attribute("Include")!.Value));

    /// <summary>The folders, with all below them, that the project is meant to compile.</summary>
    public IEnumerable<string> SourceFolders => Value("SourceFolders").Split(';').Select(Resolve);

    public IEnumerable<NfProject> Projects =>
        Items("ProjectReference").Select(item => new NfProject(Resolve(item.Attribute("Include")!.Value)));

    /// <summary>The packages' assemblies, where a restore puts them.</summary>
    public IEnumerable<string> Libraries => Items("HintPath").Select(hint => Resolve(hint.Value));

    /// <summary>As "id.version", the name of a package's folder.</summary>
    public IEnumerable<string> Packages => XDocument.Load(Checkout.PathOf($"{Folder}/packages.config")).Descendants("package")
        .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}");

    /// <summary>The files below a folder of the checkout, without what builds leave there.</summary>
    public static IEnumerable<string> Find(string folder, string pattern) =>
        Directory.GetFiles(Checkout.PathOf(folder), pattern, SearchOption.AllDirectories).Select(InCheckout)
            .Where(file => !file.Split('/').Any(part => part is "obj" or "bin")).Order(StringComparer.Ordinal);

    public string Value(string property) => Items(property).Single().Value;

    /// <summary>How the project names a file of the checkout.</summary>
    public string Include(string file) =>
        System.IO.Path.GetRelativePath(Checkout.PathOf(Folder), Checkout.PathOf(file)).Replace('/', '\\');

    private static string InCheckout(string fullPath) =>
        System.IO.Path.GetRelativePath(Checkout.PathOf(""), fullPath).Replace('\\', '/');

    private IEnumerable<XElement> Items(string name) => _xml.Descendants().Where(element => element.Name.LocalName == name);

    private string Resolve(string include) => InCheckout(Checkout.PathOf($"{Folder}/{include.Replace('\\', '/')}"));
}
