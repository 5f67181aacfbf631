using System.Text.Json;
using System.Xml.Linq;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>
/// The packages that one feed has given to one build folder. They stay out of the user's NuGet cache, which would serve them
/// under the same version to a build from another feed.
/// </summary>
/// <param name="sdk">Runs NuGet in the build folder.</param>
/// <param name="feed">A folder or a URL; null for the sources in the user's NuGet configuration.</param>
internal sealed class PackageCache(DotnetSdk sdk, string? feed)
{
    public static readonly DevicePackage Processor = new(
        "Tools.MetadataProcessor.MsBuildTask", "3.0.100", "net6.0/nanoFramework.Tools.MetadataProcessor.MsBuildTask", 0);

    private const string WithUdp = "To go on without ESP-NOW, run nanomote provision again with --set hardware.radio=udp, "
        + "--set hardware.wifi_ssid=NAME and the access point's password in --secrets FILE, and then build for that folder.";

    private readonly string _folder = "packages/" + Manifest.Digest(System.Text.Encoding.UTF8.GetBytes(feed ?? ""))[..8];

    /// <summary>Null until it has been resolved or given.</summary>
    public string? EspNowVersion { get; set; }

    private string FeedName => feed is null ? "your NuGet sources" : Wording.Show(feed);

    /// <summary>The package's .dll or .pe file, from the build folder.</summary>
    public string FileOf(DevicePackage package, string extension) => $"{FolderOf(package)}/lib/{package.Assembly}.{extension}";

    /// <summary>Fetches what is missing. With everything at hand it needs no feed.</summary>
    public void Restore(IReadOnlyList<DevicePackage> packages, CancellationToken cancellation)
    {
        DevicePackage[] wanted = [.. packages, Processor];
        if (wanted.All(IsWhole))
        {
            return;
        }

        foreach (DevicePackage damaged in wanted.Where(package => !IsWhole(package) && Directory.Exists(PathOf(package))))
        {
            Directory.Delete(PathOf(damaged), recursive: true);
        }

        WriteSources();
        string? range = !wanted.Contains(DevicePackage.EspNow) ? null
            : EspNowVersion is null ? "[1.*,2.0.0)" : $"[{EspNowVersion}]";
        Fetch(wanted, range, cancellation);

        // Upstream releases a library again whenever one that it needs has changed, so the newest may be ahead of our pins.
        while (range != null && EspNowVersion == null)
        {
            Dictionary<string, string> resolved = Resolved();
            string newest = resolved[DevicePackage.EspNow.Id];
            if (wanted.Any(package => IsAhead(resolved.GetValueOrDefault(package.Id), package.Version)))
            {
                Fetch(wanted, $"[1.*,{newest})", cancellation);
            }
            else
            {
                EspNowVersion = newest;
            }
        }

        if (wanted.FirstOrDefault(package => !IsWhole(package)) is { } odd)
        {
            throw new InputException($"{odd.Id} from {FeedName} lacks its files lib/{odd.Assembly}.*. "
                + "Give --feed a source that has the official package.");
        }
    }

    private static bool IsAhead(string? version, string? pinned) =>
        version != null && pinned != null && Version.Parse(version.Split('-')[0]) > Version.Parse(pinned);

    private string FolderOf(DevicePackage package) =>
        $"{_folder}/{package.Id}/{package.Version ?? EspNowVersion ?? "unresolved"}".ToLowerInvariant();

    private string PathOf(DevicePackage package) => sdk.PathOf(FolderOf(package));

    /// <summary>NuGet writes .nupkg.metadata last.</summary>
    private bool IsWhole(DevicePackage package) => File.Exists(Path.Join(PathOf(package), ".nupkg.metadata"))
        && File.Exists(sdk.PathOf(FileOf(package, "dll")))
        && (package == Processor || File.Exists(sdk.PathOf(FileOf(package, "pe"))));

    private void WriteSources()
    {
        XElement clear = new("clear");
        XElement[] sections = feed is null ? [] :
        [
            new("packageSources", clear, new XElement("add", new XAttribute("key", "feed"), new XAttribute("value", feed))),
            new("packageSourceMapping", clear),
        ];
        new XElement("configuration", new XElement("fallbackPackageFolders", clear), sections).Save(sdk.PathOf("NuGet.Config"));
    }

    /// <summary>A download is exact and brings nothing else. Only a reference can float.</summary>
    private void Fetch(DevicePackage[] wanted, string? espNowRange, CancellationToken cancellation)
    {
        XElement settings = new(
            "PropertyGroup", new XElement("RestorePackagesPath", _folder), new XElement("NuGetAudit", false),
            new XElement("RestoreForce", true));
        XElement items = new("ItemGroup", wanted.Select(package => package.Version is null
            ? new XElement("PackageReference", Identity(package, espNowRange!), new XAttribute("ExcludeAssets", "all"))
            : new XElement("PackageDownload", Identity(package, $"[{package.Version}]"))));
        if (sdk.Run("Restore", [settings, items], cancellation) is [_, ..] errors)
        {
            throw new InputException(Explain(errors, wanted));
        }

        static XAttribute[] Identity(DevicePackage package, string range) => [new("Include", package.Id), new("Version", range)];
    }

    private string Explain(IReadOnlyList<BuildError> errors, DevicePackage[] wanted)
    {
        DevicePackage[] missing =
        [
            .. wanted.Where(package => errors.Any(error => error.Code is "NU1101" or "NU1102" or "NU1103"
                && error.Text.Split(' ').Any(word => word.TrimEnd('.') == package.Id))),
        ];
        string[] pinned = [.. missing.Where(package => package.Version != null).Select(each => $"{each.Id} {each.Version}")];
        return errors.FirstOrDefault(error => error.Code is "NU1301" or "NU1100") is { } unreachable
            ? $"No packages came from {FeedName} ({unreachable.Text}). Check the connection, or give --feed a folder or URL that "
                + "has nanoFramework's packages, and run this again."
            : pinned.Length > 0
                ? $"There is no {pinned[0]} in {FeedName}. Add it or give --feed another source, and run this again."
                    + (pinned.Length > 1 ? $" {sdk.LogPath} lists all {pinned.Length} that are missing." : "")
            : missing.Length > 0
                ? $"There is no {missing[0].Id} {EspNowVersion ?? "1.x for this core library"} in {FeedName}. {WithUdp}"
            : $"The packages could not be restored from {FeedName} ({errors[0].Text}). Mend that, and run this again; "
                + $"{sdk.LogPath} has more.";
    }

    /// <summary>The versions that NuGet chose for ESP-NOW and for what that needs, by id.</summary>
    private Dictionary<string, string> Resolved()
    {
        using JsonDocument assets = JsonDocument.Parse(File.ReadAllBytes(sdk.PathOf("obj/project.assets.json")));
        return assets.RootElement.GetProperty("libraries").EnumerateObject().Select(library => library.Name.Split('/'))
            .ToDictionary(words => words[0], words => words[1], StringComparer.OrdinalIgnoreCase);
    }
}
