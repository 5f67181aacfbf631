using System.CommandLine;
using System.Runtime.InteropServices;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class RehearseCommand : ToolCommand
{
    private const string Usage = "Type \"kill ID\", \"start ID\", \"list\" or \"quit\".";

    private readonly FieldOptions _field;

    private readonly Option<int?> _udp = Flags.Number<int>(
        "--udp", "PORT", "Send the stream to this port of 127.0.0.1. Default: hardware.uplink_port.", 1, 65535);

    private readonly Option<bool> _pty =
        new("--pty") { Description = "Offer the stream on a pseudo-terminal, as a serial port would." };

    private readonly Option<string?> _key =
        Flags.Text("--key", "DIR", "Use the key in provision's folder, so that monitor --survey works. Default: a new one.");

    public RehearseCommand(Terminal terminal)
        : base(
            "rehearse", "Run each mote of a field as a process on this computer, with a gateway for monitor to read.", terminal)
    {
        _field = new FieldOptions(this);
        this.AddAll(_udp, _pty, _key, SeedOption);
    }

    /// <summary>The dotnet of the running runtime, which can start this assembly however it was installed.</summary>
    public static string Host =>
        Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Deployment deployment = _field.Load(parsed);
        byte[] key =
            parsed.GetValue(_key) is { } folder ? new ProvisionFolder(folder).RequireKey(_key.Name) : ProvisionFolder.NewKey();
        NetworkPlan plan = new Provision(deployment, key, wifiPassword: "").Plan;
        using IGatewayLine line = (parsed.GetValue(_pty), parsed.GetValue(_udp)) switch
        {
            (true, null) => new PseudoTerminal(),
            (false, var port) => new UdpLine(port ?? (deployment.Hardware ?? new()).UplinkPort),
            _ => throw new InputException("The gateway has one line. Give --udp or --pty, not both."),
        };
        double speed = deployment.Faults.TakesTime() ? plan.Board.MicrosecondsPerInstruction : double.Epsilon;
        string[] command = [Host, typeof(RehearseCommand).Assembly.Location, VirtualMoteCommand.Word, $"{speed}"];
        if (deployment.Faults.TakesTime() && new BoardSpeed(plan, null, cancellation).Overload() is { } overload)
        {
            Terminal.Warn(overload);
        }

        using Rehearsal rehearsal = new(plan, new Seeds(SeedOf(parsed), 0), line, command);
        List(rehearsal, plan.Field);
        Terminal.Say(
            $"Watch it with the same field and settings: nanomote monitor {_field.Source(parsed)} {line.MonitorOptions}");
        Terminal.Say(Usage);
        while (NextLine(cancellation) is { } typed && typed != "quit")
        {
            Obey(rehearsal, plan.Field, typed);
        }
    }

    /// <summary>Null after Ctrl+C. With no input, as in the background, that is all there is to wait for.</summary>
    private static string? NextLine(CancellationToken cancellation)
    {
        Task<string?> typed =
            Task.Factory.StartNew(Console.ReadLine, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (WaitHandle.WaitAny([((IAsyncResult)typed).AsyncWaitHandle, cancellation.WaitHandle]) == 0 && typed.Result is { } line)
        {
            return line.Trim();
        }

        cancellation.WaitHandle.WaitOne();
        return null;
    }

    private void Obey(Rehearsal rehearsal, Field field, string typed)
    {
        try
        {
            switch (typed.Split(' ', 2, StringSplitOptions.TrimEntries))
            {
                case ["kill", var id]:
                    rehearsal.Kill(rehearsal.Find(id));
                    Terminal.Say($"{id} is dead.");
                    break;
                case ["start", var id]:
                    rehearsal.Start(rehearsal.Find(id));
                    Terminal.Say($"{id} is booting.");
                    break;
                case ["list"]:
                    List(rehearsal, field);
                    break;
                default:
                    Terminal.Say(Usage);
                    break;
            }
        }
        catch (InputException fault)
        {
            Terminal.Warn(fault.Message);
        }
    }

    private void List(Rehearsal rehearsal, Field field) => Terminal.Table(
        $"{field.Nodes.Count} virtual motes",
        ["Mote", "Process"],
        field.Nodes.Select(node => new[] { node.Id, rehearsal.ProcessOf(node) is { } id ? $"{id}" : "dead" }));
}
