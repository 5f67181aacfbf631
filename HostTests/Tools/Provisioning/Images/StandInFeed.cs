using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NanoMote.HostTests.Deployments;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Images;

/// <summary>
/// A NuGet folder feed that is laid out as nanoFramework's packages are. Each library is compiled from our declarations. A .pe
/// file has the real header, and then the .dll that it was made from, so a test can tell what went into an image.
/// </summary>
internal static class StandInFeed
{
    public const string EspNowVersion = "1.0.7";

    /// <summary>The native checksum of every stand-in library.</summary>
    public const uint Checksum = 0x5A5A5A5A;

    private const string Declarations = "HostTests/Firmware/Declarations";

    private const string Processor = """
        using System;
        using System.IO;
        using System.Text;
        using Microsoft.Build.Framework;

        public static class Pe
        {
            public static byte[] Convert(string name, byte[] dll, uint checksum)
            {
                byte[] pe = [.. "NFMRK1"u8, .. new byte[118], .. Encoding.UTF8.GetBytes(name), 0, .. dll];
                BitConverter.GetBytes(checksum).CopyTo(pe, 20);
                BitConverter.GetBytes(124).CopyTo(pe, 84);
                BitConverter.GetBytes(pe.Length).CopyTo(pe, 100);
                return pe;
            }
        }

        public sealed class MetaDataProcessorTask : ITask
        {
            public IBuildEngine BuildEngine { get; set; }
            public ITaskHost HostObject { get; set; }
            public ITaskItem[] LoadHints { get; set; }
            public string Parse { get; set; }
            public string Compile { get; set; }

            public bool Execute()
            {
                File.WriteAllBytes(Compile, Pe.Convert(Path.GetFileNameWithoutExtension(Parse), File.ReadAllBytes(Parse), 0));
                File.WriteAllText(Path.ChangeExtension(Compile, "pdbx"), "");
                return Array.TrueForAll(LoadHints, hint => File.Exists(hint.ItemSpec));
            }
        }
        """;

    private static readonly Dictionary<DevicePackage, byte[]> _dlls = [];
    private static readonly Lazy<byte[]> _processor = new(CompileProcessor);

    private static readonly Lazy<Func<string, byte[], uint, byte[]>> _convert = new(() =>
        System.Reflection.Assembly.Load(_processor.Value).GetType("Pe")!.GetMethod("Convert")!
            .CreateDelegate<Func<string, byte[], uint, byte[]>>());

    private static readonly Lazy<MetadataReference> _chip = new(() => MetadataReference.CreateFromImage(
        Compile("Chip", Directory.GetFiles(Checkout.PathOf(Declarations), "*.cs").Select(Public), [Il.Snippet.CoreLibrary])));

    /// <summary>The libraries in the feed.</summary>
    public static IEnumerable<DevicePackage> Packages => Programs.Standard.SelectMany(program => program.Packages).Distinct();

    /// <summary>Fills a folder with the feed, and returns its path.</summary>
    public static string Write(string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (DevicePackage package in Packages.Append(PackageCache.Processor))
        {
            Add(folder, package, package.Version ?? EspNowVersion);
        }

        return folder;
    }

    /// <summary>Adds a package under a version. Its dependencies and its .dll may be given in place of its own.</summary>
    public static string Add(
        string folder, DevicePackage package, string version, IEnumerable<DevicePackage>? needs = null, byte[]? dll = null)
    {
        string path = Path.Join(folder, $"{package.Id}.{version}.nupkg");
        File.Delete(path);
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        IEnumerable<string> dependencies =
            (needs ?? package.Needs).Select(need => $"<dependency id='{need.Id}' version='{need.Version}' />");
        Put($"{package.Id}.nuspec", Encoding.UTF8.GetBytes(
            $"<package><metadata><id>{package.Id}</id><version>{version}</version><authors>nanoMote</authors>"
            + $"<description>A stand-in.</description><dependencies>{string.Concat(dependencies)}</dependencies>"
            + "</metadata></package>"));
        Put($"lib/{package.Assembly}.dll", dll ?? DllOf(package));
        if (package != PackageCache.Processor)
        {
            Put($"lib/{package.Assembly}.pe", _convert.Value(package.Assembly, DllOf(package), Checksum));
        }

        return path;

        void Put(string name, byte[] bytes)
        {
            using Stream entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            entry.Write(bytes);
        }
    }

    /// <summary>A library that has no file of declarations is empty.</summary>
    public static byte[] DllOf(DevicePackage package)
    {
        lock (_dlls)
        {
            string declared = Checkout.PathOf($"{Declarations}/Packages/{package.Assembly}.cs");
            return _dlls.TryGetValue(package, out byte[]? dll) ? dll : _dlls[package] =
                package == PackageCache.Processor ? _processor.Value
                : package == DevicePackage.CoreLibrary ? File.ReadAllBytes(Il.Snippet.CoreLibrary.Display!)
                : Compile(
                    package.Assembly, File.Exists(declared) ? [Public(declared)] : [],
                    [_chip.Value, .. DevicePackage.WithNeeds(package.Needs).Select(ReferenceTo)]);
        }
    }

    public static MetadataReference ReferenceTo(DevicePackage package) => MetadataReference.CreateFromImage(DllOf(package));

    private static string Public(string file) => File.ReadAllText(file).Replace("internal ", "public ", StringComparison.Ordinal);

    private static byte[] CompileProcessor()
    {
        ProcessStartInfo start = new("dotnet", "--list-sdks") { RedirectStandardOutput = true };
        using Process dotnet = Process.Start(start)!;
        string[] newest = dotnet.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(' ', 2);
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        string[] references =
        [
            Path.Join(newest[1].Trim('[', ']'), newest[0], "Microsoft.Build.Framework.dll"), typeof(object).Assembly.Location,
            Path.Join(runtime, "System.Runtime.dll"), Path.Join(runtime, "System.Collections.dll"),
        ];
        return Compile("StandInProcessor", [Processor], references.Select(file => MetadataReference.CreateFromFile(file)));
    }

    private static byte[] Compile(string name, IEnumerable<string> sources, IEnumerable<MetadataReference> references)
    {
        using MemoryStream dll = new();
        Assert.Empty(CSharpCompilation.Create(
                name, sources.Select(source => CSharpSyntaxTree.ParseText(source)), references,
                new(OutputKind.DynamicallyLinkedLibrary,
                    nullableContextOptions: NullableContextOptions.Enable, deterministic: true))
            .Emit(dll).Diagnostics.Where(finding => finding.Severity == DiagnosticSeverity.Error));
        return dll.ToArray();
    }
}
