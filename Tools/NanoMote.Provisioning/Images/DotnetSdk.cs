using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>An error that MSBuild or NuGet reported. A task's own errors have no code.</summary>
internal sealed record BuildError(string Code, string Text);

/// <summary>Runs the .NET SDK's MSBuild in a folder, apart from any settings in the folders above it.</summary>
internal sealed partial class DotnetSdk(string program, string folder)
{
    private const string Cure =
        "Install the .NET SDK 10 or later from https://dot.net, put dotnet on the PATH, and run this again.";

    public string LogPath => PathOf("msbuild.log");

    public string PathOf(string name) => Path.Join(folder, name);

    /// <summary>Writes a project with this content and runs one target. No errors means that it succeeded.</summary>
    public IReadOnlyList<BuildError> Run(string target, IEnumerable<XElement> content, CancellationToken cancellation)
    {
        string project = $"{target}.csproj";
        File.WriteAllText(PathOf("global.json"), """{ "sdk": { "version": "10.0.100", "rollForward": "latestMajor" } }""");
        new XElement(
            "Project", new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            new XElement(
                "PropertyGroup", new XElement("TargetFramework", "net10.0"), new XElement("EnableDefaultItems", false),
                new XElement("DisableImplicitFrameworkReferences", true)),
            content).Save(PathOf(project));
        (int status, string output) = Start(
            [
                "msbuild", project, $"-t:{target}", "-v:m", "-tl:off", "-nodeReuse:false", "-noAutoResponse",
                "-p:ImportDirectoryBuildProps=false", "-p:ImportDirectoryBuildTargets=false",
                "-p:ImportDirectoryPackagesProps=false",
            ],
            cancellation);
        File.WriteAllText(LogPath, output);
        BuildError[] errors =
            [.. ErrorLine().Matches(output).Select(line => new BuildError(line.Groups[1].Value, line.Groups[2].Value))];
        return status == 0 ? []
            : errors.Length > 0 ? errors
            : Start(["--version"], cancellation).Status != 0
                ? throw new InputException($"{program} has no SDK that can build the firmware. {Cure}")
            : [new("", $"dotnet ended with status {status}")];
    }

    [GeneratedRegex(@"\berror ?([A-Z]+\d+)?: +(.*?)\.?(?: \[.*\.csproj\])?\r?$", RegexOptions.Multiline)]
    private static partial Regex ErrorLine();

    private (int Status, string Output) Start(string[] arguments, CancellationToken cancellation)
    {
        ProcessStartInfo start = new(program, arguments) { WorkingDirectory = folder };

        // Under "dotnet run" or "dotnet test", these would name the caller's SDK.
        foreach (string name in start.Environment.Keys.Where(IsMsBuilds).ToArray())
        {
            start.Environment.Remove(name);
        }

        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        try
        {
            return ChildProcess.Run(start, null, Timeout.InfiniteTimeSpan, cancellation);
        }
        catch (Win32Exception)
        {
            throw new InputException($"{program}: it cannot be started, and the firmware is built with it. {Cure}");
        }

        static bool IsMsBuilds(string name) => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase);
    }
}
