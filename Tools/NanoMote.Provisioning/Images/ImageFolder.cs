using System.Text.Json;
using System.Text.RegularExpressions;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>What a folder of images was built from.</summary>
/// <param name="Feed">Null for the user's NuGet sources.</param>
/// <param name="EspNowVersion">Null until an image has needed it.</param>
/// <param name="Images">By name, a digest of each one's inputs and outputs.</param>
internal sealed record BuildRecord(string? Feed, string? EspNowVersion, Dictionary<string, string> Images);

/// <summary>A folder of deployment images, which builds those that are missing or stale.</summary>
internal sealed partial class ImageFolder(string path, Action<string> say)
{
    public const string RecordName = "firmware.json";

    private const string Target = "Images";

    private static readonly JsonSerializerOptions _json =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true, NewLine = "\n" };

    /// <summary>The only NuGet source: a folder or a URL. If null, the last build's, and at first the user's sources.</summary>
    public string? Feed { get; init; }

    /// <summary>If null, the last build's from this feed, and at first the newest that fits.</summary>
    public string? EspNowVersion { get; init; }

    public string Dotnet { get; init; } = "dotnet";

    /// <summary>A record that is missing or damaged only makes every image stale.</summary>
    public BuildRecord Record
    {
        get
        {
            try
            {
                return JsonSerializer.Deserialize<BuildRecord>(File.ReadAllBytes(Path.Join(path, RecordName)), _json)
                    is { Images: not null } record && (record.EspNowVersion is null || IsVersion().IsMatch(record.EspNowVersion))
                    ? record
                    : new(null, null, []);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
            {
                return new(null, null, []);
            }
        }
    }

    private string BuildFolder => Path.Join(FullPath(path), ".build");

    public string ImageOf(DeviceProgram program) => Path.Join(path, $"NanoMote.{program.Name}.bin");

    /// <summary>The folder of the program's .pe files, with the .dll and .pdbx files of those that are nanoMote's.</summary>
    public string AssembliesOf(DeviceProgram program) => Path.Join(path, "assemblies", program.Name);

    /// <summary>Whether the image is there, unaltered, and made from the very inputs that a build would use now.</summary>
    public bool IsCurrent(DeviceProgram program) => Guard(() =>
    {
        BuildRecord record = Wanted();
        return IsCurrent(new(program, CacheFor(record)), record);
    });

    /// <summary>Makes the programs current, and returns those that had to be built.</summary>
    public IReadOnlyList<DeviceProgram> Build(IEnumerable<DeviceProgram> programs, CancellationToken cancellation) => Guard(() =>
    {
        BuildRecord record = Wanted();
        PackageCache packages = CacheFor(record);
        BuildRecipe[] stale =
        [
            .. programs.DistinctBy(program => program.Name).Select(program => new BuildRecipe(program, packages))
                .Where(recipe => !IsCurrent(recipe, record)),
        ];
        if (stale.Length > 0)
        {
            say($"Building {string.Join(", ", stale.Select(recipe => recipe.Program.Name))}.");
            Directory.CreateDirectory(BuildFolder);
            using FileStream turn = new(Path.Join(BuildFolder, "lock"), FileMode.Create, FileAccess.Write, FileShare.None);
            packages.Restore([.. stale.SelectMany(recipe => recipe.Program.Packages).Distinct()], cancellation);
            Compile(stale, packages, cancellation);
            foreach (BuildRecipe recipe in stale)
            {
                Publish(recipe);
                record.Images[recipe.Program.Name] = DigestOf(recipe);
            }

            string json = JsonSerializer.Serialize(record with { EspNowVersion = packages.EspNowVersion }, _json);
            OutputFile.Write(Path.Join(path, RecordName), writer => writer.WriteLine(json));
        }

        return Array.ConvertAll(stale, recipe => recipe.Program);
    });

    [GeneratedRegex(@"^[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]+)?\z")]
    private static partial Regex IsVersion();

    [GeneratedRegex(";|%[0-9A-Fa-f]{2}")]
    private static partial Regex MsBuildSyntax();

    private static string FullPath(string folder)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        return MsBuildSyntax().Match(full) is { Success: true } found
            ? throw new InputException(
                $"{full}: NuGet misreads the {Wording.Quote(found.Value)} in this path. Use another folder.")
            : full;
    }

    private static void Empty(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        Directory.CreateDirectory(folder);
    }

    /// <summary>The record, with the feed and the version that are asked for now.</summary>
    private BuildRecord Wanted()
    {
        if (EspNowVersion != null && !IsVersion().IsMatch(EspNowVersion))
        {
            throw new InputException(
                $"--esp-now-version: {Wording.Quote(EspNowVersion)} is not a version. Write it like 1.0.12.");
        }

        BuildRecord record = Record;
        string? feed = Feed is null ? record.Feed
            : Uri.TryCreate(Feed, UriKind.Absolute, out Uri? url) && url.Scheme == Uri.UriSchemeHttps ? Feed
            : Directory.Exists(Feed) ? FullPath(Feed)
            : throw new InputException($"--feed: {Wording.Quote(Feed)} is neither a folder nor an https URL. Give the folder "
                + "that holds nanoFramework's .nupkg files, or a NuGet feed's URL.");
        return new(feed, EspNowVersion ?? (feed == record.Feed ? record.EspNowVersion : null), record.Images);
    }

    private PackageCache CacheFor(BuildRecord record) =>
        new(new DotnetSdk(Dotnet, BuildFolder), record.Feed) { EspNowVersion = record.EspNowVersion };

    private bool IsCurrent(BuildRecipe recipe, BuildRecord record) =>
        record.Images.TryGetValue(recipe.Program.Name, out string? digest) && Directory.Exists(AssembliesOf(recipe.Program))
        && digest == DigestOf(recipe);

    private string DigestOf(BuildRecipe recipe)
    {
        IEnumerable<string> outputs = Directory.GetFiles(AssembliesOf(recipe.Program)).Order(StringComparer.Ordinal)
            .Append(ImageOf(recipe.Program)).Where(File.Exists).Select(file => Manifest.Digest(File.ReadAllBytes(file)));
        return Manifest.Digest([.. outputs.Prepend(recipe.Digest).SelectMany(Convert.FromHexString)]);
    }

    private void Compile(BuildRecipe[] recipes, PackageCache packages, CancellationToken cancellation)
    {
        DotnetSdk sdk = new(Dotnet, BuildFolder);
        Array.ForEach(recipes, recipe => Empty(sdk.PathOf(recipe.Folder)));
        foreach ((string name, byte[] bytes) in recipes.SelectMany(recipe => recipe.Inputs))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(sdk.PathOf(name))!);
            File.WriteAllBytes(sdk.PathOf(name), bytes);
        }

        if (sdk.Run(Target, BuildRecipe.Project(Target, recipes, packages), cancellation) is [BuildError first, ..])
        {
            throw new InputException($"The firmware does not build with these packages ({first.Text}). Give --feed a source of "
                + $"the official ones, or --esp-now-version another release if the fault is ESP-NOW's; {sdk.LogPath} has more.");
        }
    }

    /// <summary>An image is its assemblies one after another, each padded to four bytes. A library has no image.</summary>
    private void Publish(BuildRecipe recipe)
    {
        string assemblies = AssembliesOf(recipe.Program), built = Path.Join(BuildFolder, recipe.Folder);
        string[] parts = [.. recipe.Outputs.Select(name => Path.Join(BuildFolder, name))];
        Empty(assemblies);
        foreach (string file in parts.Concat(Directory.GetFiles(built)).DistinctBy(Path.GetFileName))
        {
            File.Copy(file, Path.Join(assemblies, Path.GetFileName(file)));
        }

        if (recipe.Program.Parts.Count > 0)
        {
            string image = Path.Join(built, "image.bin");
            File.WriteAllBytes(image, [.. parts.Select(File.ReadAllBytes).SelectMany(pe => pe.Concat(new byte[-pe.Length & 3]))]);
            File.Move(image, ImageOf(recipe.Program), overwrite: true);
        }
    }

    private T Guard<T>(Func<T> work) => ProvisionFolder.Guard(
        path, "images",
        why => $"the images cannot be built here ({why}). Let any other build in it finish, check its permissions and the "
            + "disk's free space, and run this again.",
        work);
}
