using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class ProvisionCommand : ToolCommand
{
    private readonly FieldOptions _field;

    private readonly Option<string> _out =
        Flags.RequiredPath("--out", "DIR", "A folder of its own, which is kept private and out of git.");

    private readonly Option<string?> _secrets =
        Flags.Text("--secrets", "FILE", $"Holds the Wi-Fi password. Default: the variable {WifiPassword.Variable}.");

    private readonly Option<bool> _newKey =
        new("--new-key") { Description = "Replace the folder's key. Every board must then be flashed." };

    public ProvisionCommand(Terminal terminal)
        : base("provision", "Write each board's configuration, with the network's key.", terminal)
    {
        _field = new FieldOptions(this);
        this.AddAll(_out, _secrets, _newKey, JsonOption);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Deployment deployment = _field.Load(parsed);
        string path = parsed.GetRequiredValue(_out);
        ProvisionFolder folder = new(path);
        byte[]? kept = parsed.GetValue(_newKey) ? null : folder.FindKey();
        Manifest? before = kept is null ? null : folder.FindManifest();
        byte[] key = kept ?? ProvisionFolder.NewKey();
        string? password = deployment.Hardware?.WifiSsid is null ? null : WifiPassword.Find(parsed.GetValue(_secrets));
        Provision provision = new(deployment, key, password);
        string? overload = provision.Plan.Locates ? null : new BoardSpeed(provision.Plan, null, cancellation).Overload();

        // A profile's speed is an estimate, and may be several times too cautious. A measured one is a fact.
        if (overload is not null && deployment.MicrosecondsPerInstruction is not null)
        {
            throw InputException.AtKey(deployment.Source, "step_s", overload);
        }

        cancellation.ThrowIfCancellationRequested();
        string? retired = folder.Save(provision, key);
        Manifest manifest = provision.Manifest;
        if (before is not null && Reassigns(before, manifest))
        {
            Terminal.Warn("addresses or the gateway have changed, so old frames' counters may recur under this key. "
                + "Run this again with --new-key before you flash.");
        }

        if (deployment.Hardware is { Radio: "esp-now", Channel: not 1 })
        {
            Terminal.Warn(
                "stock nanoFramework images cannot move ESP-NOW from channel 1. Set hardware.channel to 1 unless yours can.");
        }

        Terminal.WarnOfAll(SleepPlan.Warnings(deployment).Append(overload).OfType<string>());
        if (parsed.GetValue(JsonOption))
        {
            Terminal.Json(manifest);
            return;
        }

        Terminal.Table(
            $"{manifest.Name}: {manifest.Motes.Count} boards, {manifest.Board}", BoardTable.Headers, BoardTable.Rows(manifest));
        Terminal.Say($"{(kept is null ? "Made a new" : "Kept the")} key in {folder.PathOf(ProvisionFolder.KeyName)}."
            + (retired is null ? "" : $" The old one is in {retired}."));
        Terminal.Say(
            $"Wire the boards as in {folder.PathOf(ProvisionFolder.TableName)}, then run: nanomote flash {path} --port PORT");
    }

    private static bool Reassigns(Manifest before, Manifest now) => before.Motes.Where(mote => mote.Address is not null)
        .Join(now.Motes, mote => mote.Address, mote => mote.Address, (old, mote) => old.Id != mote.Id)
        .Append(before.Motes is [var gateway, ..] && gateway.Id != now.Motes[0].Id).Any(differs => differs);
}
