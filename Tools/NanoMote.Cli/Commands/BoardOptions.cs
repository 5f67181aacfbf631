using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Provisioning;

namespace NanoMote.Cli;

/// <summary>The options of the commands that write to a board.</summary>
internal sealed class BoardOptions
{
    private readonly Option<string?> _port =
        Flags.Text("--port", "PORT", "The board's serial port, such as /dev/ttyUSB0 or COM3.");

    private readonly Option<string?> _version =
        Flags.Text("--runtime-version", "V", "Use this nanoFramework release. Default: the board's, or else the newest.");

    private readonly Option<string?> _nanoff = Flags.Text("--nanoff", "PATH", "The flasher. Default: nanoff on the PATH.");

    private readonly Option<string?> _firmware = Flags.Text(
        "--firmware", "FOLDER", "Where the images are, or are to be built. Default: firmware, in the network's folder.");

    private readonly Option<string?> _feed = FirmwareCommand.FeedOption();

    public BoardOptions(Command command) => command.AddAll(_port, _firmware, _feed, _version, _nanoff);

    /// <summary>The mote that <c>--mote</c> names.</summary>
    public static ManifestMote FindMote(Manifest manifest, string id) =>
        manifest.Motes.FirstOrDefault(mote => MoteId.Key(mote.Id) == MoteId.Key(id)) ?? throw new InputException(
            $"--mote: there is no {Wording.Quote(id)}. {Wording.Suggest(id, [.. manifest.Motes.Select(mote => mote.Id)])}");

    public static void RequirePort(IBoardPort port)
    {
        if (!port.IsPresent)
        {
            throw new InputException(
                $"{Wording.Show(port.Name)}: there is no such port. Connect the board with a cable that carries data; "
                + "\"nanoff --listports\" shows the ports.");
        }
    }

    /// <summary>The flasher, on the given port; or on <paramref name="defaultPort"/>, without which one must be given.</summary>
    public Nanoff Nanoff(ParseResult parsed, string? defaultPort = null) => new(
        parsed.GetValue(_nanoff) ?? "nanoff",
        new BoardPort(parsed.GetValue(_port) ?? defaultPort ?? throw new InputException(
            "--port: the board's serial port is needed. \"nanoff --listports\" shows them.")));

    /// <summary>Without a network, the images are kept with the user's application data.</summary>
    public ImageSource Images(ParseResult parsed, ProvisionFolder? network, Terminal terminal) => new(
        parsed.GetValue(_firmware) ?? network?.PathOf(ProvisionFolder.ImagesName) ?? Path.Join(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create),
            "nanomote", ProvisionFolder.ImagesName),
        parsed.GetValue(_feed), terminal.Say);

    public string? RuntimeVersion(ParseResult parsed) => parsed.GetValue(_version) switch
    {
        null => null,
        string text when Version.TryParse(text, out Version? version) => version.ToString(),
        string text =>
            throw new InputException($"--runtime-version: {Wording.Quote(text)} is not a version. Write it like 1.17.0.335."),
    };
}
