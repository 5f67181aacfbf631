using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.Cli;

internal sealed class FirmwareCommand : ToolCommand
{
    private readonly Argument<string?> _network = new("NETWORK")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The folder that nanomote provision wrote. Default: every image without extensions, and the library.",
    };

    private readonly Option<string> _out =
        Flags.RequiredPath("--out", "DIR", "The folder for the images. Those that are up to date are kept.");

    private readonly Option<string[]> _images = new("--image")
    {
        HelpName = "NAME",
        Description = "Build this one, such as Leader-Fusion, Conformance or Library. May be repeated.",
    };

    private readonly Option<string?> _feed = FeedOption();

    private readonly Option<string?> _espNow = Flags.Text(
        "--esp-now-version", "V",
        "Use this release of nanoFramework.EspNow. Default: as last time, or the newest that fits.");

    public FirmwareCommand(Terminal terminal)
        : base("firmware", "Build the firmware images that a network needs, with the .NET SDK alone.", terminal)
    {
        Add(_network);
        this.AddAll(_out, _images, _feed, _espNow);
    }

    public static Option<string?> FeedOption() => Flags.Text(
        "--feed", "SOURCE",
        "Take nanoFramework's packages from this folder or URL. Default: as last time, or your NuGet sources.");

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        DeviceProgram[] asked = [.. NeededBy(parsed.GetValue(_network)), .. (parsed.GetValue(_images) ?? []).Select(Named)];
        DeviceProgram[] programs = [.. (asked.Length > 0 ? asked : Programs.Standard).DistinctBy(program => program.Name)];
        ImageFolder folder = new(parsed.GetRequiredValue(_out), Terminal.Say)
        {
            Feed = parsed.GetValue(_feed),
            EspNowVersion = parsed.GetValue(_espNow),
        };
        IReadOnlyList<DeviceProgram> built = folder.Build(programs, cancellation);
        foreach (DeviceProgram program in programs)
        {
            string path = program.Parts.Count > 0 ? folder.ImageOf(program) : folder.AssembliesOf(program);
            Terminal.Say($"{path} {(built.Contains(program) ? "has been built" : "is up to date")}.");
        }

        if (programs.Any(program => program.Packages.Contains(DevicePackage.EspNow)))
        {
            Terminal.Say($"{DevicePackage.EspNow.Id} is {folder.Record.EspNowVersion}, as {ImageFolder.RecordName} records.");
        }
    }

    private static IEnumerable<DeviceProgram> NeededBy(string? path)
    {
        if (path is null)
        {
            return [];
        }

        ProvisionFolder folder = new(path);
        return folder.RequireManifest().Motes.Select(mote => Programs.For(folder, mote));
    }

    private static DeviceProgram Named(string name) =>
        Programs.All.FirstOrDefault(program => program.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"--image: there is no {Wording.Quote(name)}. "
            + Wording.Suggest(name, [.. Programs.All.Select(program => program.Name)]));
}
