using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Il.Metering;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class MonitorCommand : ToolCommand
{
    private readonly FieldOptions _field;
    private readonly MapOptions _map;
    private readonly MqttOptions _mqtt;
    private readonly GatewayOptions _gateway;
    private readonly Option<bool> _simulate = new("--simulate") { Description = "Read a simulated network, with no hardware." };

    private readonly Option<double?> _speed =
        Flags.Number<double>("--speed", "X", "Simulated seconds in a real one. Default: 1.", 0.01, 1e6);

    private readonly Option<string?> _record =
        Flags.Text("--record", "LOG", "Append all that the gateway says to a log, for replay.");

    private readonly Option<string?> _survey =
        Flags.Text("--survey", "DIR", "Have every sensor report in every step, with the key in provision's folder.");

    private readonly Option<double?> _for = Flags.Number<double>("--for", "SECONDS", "Stop after so long.", 0, 1e9);

    public MonitorCommand(Terminal terminal)
        : base("monitor", "Read the gateway, and show the target and the motes' health on a live map.", terminal)
    {
        _field = new FieldOptions(this);
        _gateway = new GatewayOptions(this);
        this.AddAll(_simulate, _speed, SeedOption, _record, _survey, _for);
        _map = new MapOptions(this);
        _mqtt = new MqttOptions(this);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Deployment deployment = _field.Load(parsed);
        if (parsed.GetValue(_simulate) && deployment.Faults.TakesTime() && !WorkLog.IsMetered)
        {
            string[] args = [.. parsed.Tokens.Skip(1).Select(token => token.Value)];
            Metered.Run(RunMetered, (args, Terminal.Out, Terminal.Error, cancellation));
            return;
        }

        Seeds seeds = new(SeedOf(parsed), 0);
        NetworkPlan plan = new(deployment, seeds);
        using GatewayLink link = CreateLink(parsed, plan, seeds);
        using HmacAuthenticator? authenticator = parsed.GetValue(_survey) is { } folder ? AuthenticatorFrom(folder, link) : null;
        FieldView view = new(plan);
        Snapshot Now() => view.Snapshot(link.NowS);
        using MqttOutlet? outlet = _mqtt.Publish(parsed, Terminal, plan.Field, Now, link is SimulatedLink ? "-simulated" : "");
        using MapServer server = _map.Serve(parsed, Terminal, plan.Field, Now);
        GatewayFeed feed = new(plan, link);
        long surveyed = 0;
        using Survey? survey = authenticator is null ? null : new Survey(feed, authenticator, _ => surveyed++);

        // The log is opened last, so that bad input leaves no file.
        string? logPath = parsed.GetValue(_record);
        using LogWriter? log = logPath is null ? null : LogWriter.Open(logPath, new LogHeader(deployment, seeds.Seed));
        using IDisposable shown = feed.Subscribe(view.Take);
        using IDisposable printed = feed.Subscribe(PrintMessage);
        using (new TroubleReporter(Terminal, Now))
        {
            feed.Run(log, parsed.GetValue(_for) ?? double.PositiveInfinity, cancellation);
        }

        if (log is not null)
        {
            Terminal.Say(
                $"{logPath}: {log.Records:N0} records added" + (log.LostRecords == 0 ? "." : $", {log.LostRecords:N0} lost."));
        }

        if (survey is not null && surveyed == 0)
        {
            Terminal.Warn("the survey got no readings. Check that the motes were flashed from the folder given to --survey.");
        }
    }

    private void PrintMessage(GatewayEvent news)
    {
        if (news is MessageEvent message)
        {
            Terminal.Say($"board: {message.Text}");
        }
    }

    /// <summary>Computing takes time only where instructions are counted, so the whole command runs again there.</summary>
    private static bool RunMetered((string[] Args, TextWriter Out, TextWriter Error, CancellationToken Cancellation) job)
    {
        MonitorCommand command = new(new Terminal(job.Out, job.Error));
        command.Run(command.Parse(job.Args, new() { ResponseFileTokenReplacer = null }), job.Cancellation);
        return true;
    }

    private HmacAuthenticator AuthenticatorFrom(string folder, GatewayLink link) => link is SimulatedLink
        ? throw new InputException(
            "--survey needs a provisioned network. With --simulate, use --set monitor.forward_readings=true.")
        : new(new ProvisionFolder(folder).RequireKey(_survey.Name));

    private GatewayLink CreateLink(ParseResult parsed, NetworkPlan plan, Seeds seeds)
    {
        Deployment deployment = plan.Field.Deployment;
        GatewayLink? link = (parsed.GetValue(_simulate), parsed.GetValue(_speed)) switch
        {
            (true, _) when _gateway.IsAsked(parsed) => null,
            (true, var speed) => new SimulatedLink(plan, new EndlessWorld(deployment, seeds), seeds, speed ?? 1),
            (false, null) => _gateway.CreateLink(parsed, deployment),
            _ => throw new InputException("--speed is for a simulation. Add --simulate, or leave it out."),
        };
        return link ?? throw new InputException(
            "monitor reads one gateway. Give exactly one of --serial PORT, --udp PORT and --simulate.");
    }
}
