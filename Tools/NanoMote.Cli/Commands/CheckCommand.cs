using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Provisioning;

namespace NanoMote.Cli;

internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string?> _network = new("NETWORK")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The folder that nanomote provision wrote. The board is checked as its mote, and then flashed.",
    };

    private readonly BoardOptions _board;

    private readonly Option<string?> _mote =
        Flags.Text("--mote", "ID", "Make the board this mote of NETWORK. Default: the one that it was flashed as.");

    private readonly Option<string?> _profile =
        Flags.Text("--board", "NAME", "The kind of board, if no NETWORK or FIELD says. Default: esp32-devkit.");

    private readonly Option<string?> _write =
        Flags.Text("--write", "FIELD", "Put the measured speed and heap into this deployment file.");

    private readonly Option<bool> _quick =
        new("--quick") { Description = "Leave out the conformance cases, which take minutes." };

    public CheckCommand(Terminal terminal)
        : base("check", "Test one board: its arithmetic, heap, speed, radio and wired sensor.", terminal)
    {
        Add(_network);
        _board = new BoardOptions(this);
        this.AddAll(_mote, _profile, _write, _quick);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string? path = parsed.GetValue(_network), id = parsed.GetValue(_mote), field = parsed.GetValue(_write);
        ProvisionFolder? folder = path is null ? null : new(path);
        Manifest? manifest = folder?.RequireManifest();
        ManifestMote? mote = id is null ? null : BoardOptions.FindMote(
            manifest ?? throw new InputException("--mote: name the network's folder too, as in: nanomote check network"), id);
        BoardProfile profile = Profile(parsed.GetValue(_profile), manifest, field is null ? null : DeploymentEdit.Load(field));
        string? version = _board.RuntimeVersion(parsed);
        Flasher? flasher =
            folder is null ? null : new(folder, manifest!, Terminal.Say, Terminal.Warn) { RuntimeVersion = version };
        Nanoff nanoff = _board.Nanoff(parsed);
        BoardOptions.RequirePort(nanoff.Port);

        ConnectedBoard board = new(nanoff, Terminal.Say, cancellation);
        mote ??= flasher?.MoteOf(board);
        if (mote is null && (folder is not null || board.Runtime?.HoldsMote == true))
        {
            throw new InputException(folder is null
                ? "This board is a mote, and the check would replace its program. Name its network's folder, so that it is put "
                    + "back, as in: nanomote check network --port PORT"
                : $"This board has not been flashed from {path}. Add --mote with the id that it is to have.");
        }

        DeviceProgram[] motes = mote is null ? [] : [Programs.For(folder!, mote)];
        DeviceProgram check = CheckPrograms.For(motes.FirstOrDefault());
        DeviceProgram[] digests = parsed.GetValue(_quick) ? [] : [CheckPrograms.Digests];
        Dictionary<string, FirmwareImage> images =
            _board.Images(parsed, folder, Terminal).Load([check, .. digests, .. motes], cancellation);
        if (mote is null)
        {
            board.RequireRuntime(profile.NanoffTarget, version, images[check.Name]);
        }
        else
        {
            flasher!.Configure(board, mote, [.. images.Values]);
            Terminal.Say($"Until this ends, the board is not {Wording.Quote(mote.Id)}. If it is stopped, run nanomote flash.");
        }

        CheckResults Follow(DeviceProgram program)
        {
            board.Deploy(images[program.Name]);
            return new CheckListener(Terminal.Say).Follow(program, board.ConsoleLines());
        }

        // What has been measured is shown and saved before the long part, which may be stopped.
        CheckReport report = new(Follow(check), check, profile, board.Runtime!.Target, board.EspNowCure);
        Show(board.Runtime, report.Findings);
        if (field is not null)
        {
            Write(field, board.Runtime.Target, report);
        }

        Finding[] findings = [.. report.Findings, .. digests.Select(program => CheckReport.Digests(Follow(program)))];
        if (digests.Length > 0)
        {
            Show(board.Runtime, findings);
        }

        if (findings.Where(each => each.Kind == FindingKind.Failed).Select(each => each.Subject).ToArray() is [_, ..] failed)
        {
            throw new InputException($"The check failed: {string.Join(", ", failed).ToLowerInvariant()}. Do as it says above, "
                + "and run it again. The board keeps the check's program until that passes, or until nanomote flash.");
        }

        if (mote is not null)
        {
            flasher!.Start(board, mote, images[motes[0].Name]);
            Terminal.Say($"The board is {Wording.Quote(mote.Id)} again.");
        }
    }

    /// <summary>Figures that are measured on one kind of board must not go into a deployment of another.</summary>
    private static BoardProfile Profile(string? named, Manifest? manifest, Deployment? deployment)
    {
        string[] names = [.. new[] { named, manifest?.Board, deployment?.Board }.OfType<string>().Distinct()];
        return names.Length > 1
            ? throw new InputException($"The board is given as both {Wording.Quote(names[0])} and {Wording.Quote(names[1])}. "
                + "Leave out --board, and give --write the deployment that the network was provisioned from.")
            : deployment is null ? BoardProfile.Find(names.SingleOrDefault("esp32-devkit")) : BoardProfile.Of(deployment);
    }

    private void Show(DeviceDetails runtime, IEnumerable<Finding> findings)
    {
        Terminal.Say($"\n{runtime.Target} {runtime.Version}");
        foreach (Finding finding in findings)
        {
            Terminal.Say($"  {finding.Subject,-8} {finding.Kind.ToString().ToLowerInvariant(),-8} {finding.Text}");
        }
    }

    private void Write(string field, string target, CheckReport report)
    {
        List<(string[] Keys, double Value)> measured = [(["heap_bytes_by_target", target], report.HeapBytes)];
        if (report.MicrosecondsPerInstruction is { } us)
        {
            measured.Add((["microseconds_per_instruction"], us));
        }

        DeploymentEdit.Set(field, measured);
        Terminal.Say($"Wrote {string.Join(" and ", measured.Select(figure => figure.Keys[0]))} to {field}. "
            + "Run nanomote provision again to plan with them.");
    }
}
