using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Provisioning;

namespace NanoMote.Cli;

internal sealed class FlashCommand : ToolCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder that nanomote provision wrote." };
    private readonly Option<string?> _port;
    private readonly Option<string?> _mote;
    private readonly Option<string?> _firmware;
    private readonly Option<string?> _version;
    private readonly Option<string?> _nanoff;
    private readonly Option<bool> _dryRun;

    public FlashCommand(Terminal terminal)
        : base("flash", "Put the runtime, firmware and configuration on the boards that still need them.", terminal)
    {
        Add(_folder);
        _port = Take(Flags.Text("--port", "PORT", "The board's serial port, such as /dev/ttyUSB0 or COM3."));
        _mote = Take(Flags.Text("--mote", "ID", "Flash this mote alone, at once, even if it has been done."));
        _firmware = Take(Flags.Text("--firmware", "FOLDER", "Where the built images are. Default: Firmware."));
        _version =
            Take(Flags.Text("--runtime-version", "V", "Install this nanoFramework release. Default: the newest, where needed."));
        _nanoff = Take(Flags.Text("--nanoff", "PATH", "The flasher. Default: nanoff on the PATH."));
        _dryRun = Take(new Option<bool>("--dry-run") { Description = "Show the commands, and run none." });
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_folder);
        ProvisionFolder folder = new(path);
        Manifest manifest = folder.FindManifest()
            ?? throw new InputException($"{path}: nothing has been provisioned here. Run: nanomote provision FIELD --out {path}");
        string? id = parsed.GetValue(_mote);
        ManifestMote[] motes = id is null ? [.. manifest.Motes] : [Find(manifest, id)];
        Array.ForEach(motes, folder.Verify);
        bool isDry = parsed.GetValue(_dryRun);
        string port = parsed.GetValue(_port) ?? (isDry ? "PORT" : throw new InputException(
            "--port: the board's serial port is needed. \"nanoff --listports\" shows them."));
        Flasher flasher =
            new(folder, manifest, new Nanoff(parsed.GetValue(_nanoff) ?? "nanoff", port), Terminal.Say, Terminal.Warn)
            {
                RuntimeVersion = RuntimeVersion(parsed),
            };
        string ImagePath(string firmware) => FirmwareImage.PathIn(parsed.GetValue(_firmware) ?? "Firmware", firmware);
        Dictionary<string, FirmwareImage> images = motes.Select(mote => mote.Firmware).Distinct()
            .Where(firmware => !isDry || IsBuilt(ImagePath(firmware)))
            .ToDictionary(firmware => firmware, firmware => FirmwareImage.Load(ImagePath(firmware)));
        bool IsDue(ManifestMote mote) =>
            !images.TryGetValue(mote.Firmware, out FirmwareImage? image) || !flasher.IsDone(mote, image);
        ManifestMote[] due = id is null ? [.. motes.Where(IsDue)] : motes;
        foreach ((int i, ManifestMote mote) in due.Index())
        {
            Terminal.Say($"{i + 1} of {due.Length}: {mote.Role} {Wording.Quote(mote.Id)}");
            if (isDry)
            {
                flasher.Commands(mote, ImagePath(mote.Firmware)).ToList().ForEach(command => Terminal.Say($"  {command}"));
            }
            else if (id is not null || IsConnected(port, cancellation))
            {
                CheckPort(port);
                flasher.Flash(mote, images[mote.Firmware], mayReassign: id is not null, cancellation);
                Terminal.Say($"Flashed {Wording.Quote(mote.Id)}. Label the board.");
            }
        }

        Terminal.Say($"{motes.Count(mote => !IsDue(mote))} of {motes.Length} up to date.");
    }

    private static ManifestMote Find(Manifest manifest, string id) =>
        manifest.Motes.FirstOrDefault(mote => MoteId.Key(mote.Id) == MoteId.Key(id)) ?? throw new InputException(
            $"--mote: there is no {Wording.Quote(id)}. {Wording.Suggest(id, [.. manifest.Motes.Select(mote => mote.Id)])}");

    private static void CheckPort(string port)
    {
        if (port is "" or ['-', ..] || (!OperatingSystem.IsWindows() && !File.Exists(port)))
        {
            throw new InputException(
                $"{Wording.Show(port)}: there is no such port. Connect the board with a cable that carries data; "
                + "\"nanoff --listports\" shows the ports.");
        }
    }

    private string? RuntimeVersion(ParseResult parsed) => parsed.GetValue(_version) switch
    {
        null => null,
        string text when Version.TryParse(text, out Version? version) => version.ToString(),
        string text =>
            throw new InputException($"--runtime-version: {Wording.Quote(text)} is not a version. Write it like 1.17.0.335."),
    };

    private bool IsBuilt(string imagePath)
    {
        if (!File.Exists(imagePath))
        {
            Terminal.Warn($"{imagePath} has not been built.");
        }

        return File.Exists(imagePath);
    }

    private bool IsConnected(string port, CancellationToken cancellation)
    {
        Terminal.Say($"Connect its board to {port} and press Enter, or type s to skip it.");
        string answer = Task.Run(Terminal.In.ReadLine, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult()
            ?? throw new InputException(
                "The input ended before an answer. Run this again to go on, or name one mote with --mote.");
        return !answer.TrimStart().StartsWith('s') && !answer.TrimStart().StartsWith('S');
    }
}
