using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.Cli;

internal sealed class FlashCommand : ToolCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder that nanomote provision wrote." };
    private readonly BoardOptions _board;

    private readonly Option<string?> _mote =
        Flags.Text("--mote", "ID", "Flash this mote alone, at once, even if it has been done.");

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show the commands, and run none." };

    public FlashCommand(Terminal terminal)
        : base("flash", "Put the runtime, firmware and configuration on the boards that still need them.", terminal)
    {
        Add(_folder);
        _board = new BoardOptions(this);
        this.AddAll(_mote, _dryRun);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        ProvisionFolder folder = new(parsed.GetRequiredValue(_folder));
        Manifest manifest = folder.RequireManifest();
        string? id = parsed.GetValue(_mote);
        ManifestMote[] motes = id is null ? [.. manifest.Motes] : [BoardOptions.FindMote(manifest, id)];
        Dictionary<string, DeviceProgram> programs = motes.ToDictionary(mote => mote.Id, mote => Programs.For(folder, mote));
        bool isDry = parsed.GetValue(_dryRun);
        Nanoff nanoff = _board.Nanoff(parsed, isDry ? "PORT" : null);
        Flasher flasher = new(folder, manifest, Terminal.Say, Terminal.Warn) { RuntimeVersion = _board.RuntimeVersion(parsed) };
        ImageSource source = _board.Images(parsed, folder, Terminal);
        Dictionary<string, FirmwareImage> images = source.Load(
            [.. programs.Values.DistinctBy(program => program.Name).Where(program => !isDry || IsBuilt(source, program))],
            cancellation);
        bool IsDue(ManifestMote mote) =>
            !images.TryGetValue(programs[mote.Id].Name, out FirmwareImage? image) || !flasher.IsDone(mote, image);
        ManifestMote[] due = id is null ? [.. motes.Where(IsDue)] : motes;
        foreach ((int i, ManifestMote mote) in due.Index())
        {
            Terminal.Say($"{i + 1} of {due.Length}: {mote.Role} {Wording.Quote(mote.Id)}");
            DeviceProgram program = programs[mote.Id];
            if (isDry)
            {
                flasher.Commands(nanoff, mote, source.PathOf(program)).ToList().ForEach(line => Terminal.Say($"  {line}"));
            }
            else if (id is not null || IsConnected(nanoff.Port.Name, cancellation))
            {
                BoardOptions.RequirePort(nanoff.Port);
                ConnectedBoard board = new(nanoff, Terminal.Say, cancellation);
                if (id is null)
                {
                    flasher.RefuseOtherMote(board, mote);
                }

                flasher.Configure(board, mote, images[program.Name]);
                flasher.Start(board, mote, images[program.Name]);
                Terminal.Say($"Flashed {Wording.Quote(mote.Id)}. Label the board.");
            }
        }

        Terminal.Say($"{motes.Count(mote => !IsDue(mote))} of {motes.Length} up to date.");
    }

    private bool IsBuilt(ImageSource source, DeviceProgram program)
    {
        bool isReady = source.IsReady(program);
        if (!isReady)
        {
            Terminal.Warn($"{source.PathOf(program)} has not been built, or is stale.");
        }

        return isReady;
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
