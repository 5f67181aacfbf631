using System.Collections.Concurrent;
using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class SurveyCommand : ToolCommand
{
    private const double UsualStandS = 10;

    private readonly Argument<string> _field =
        new("FIELD") { Description = "The deployment that the motes were provisioned from." };

    private readonly Option<string?> _marks =
        Flags.Text("--marks", "CSV", "id,x,y of the points on the floor, in the order to visit them.");

    private readonly Option<bool> _path = new("--path") { Description = "Walk from mark to mark, in place of standing on each." };

    private readonly Option<double?> _stand =
        Flags.Number<double>("--stand", "SECONDS", $"How long to stand on a mark. Default: {UsualStandS}.", 1, 3600);

    private readonly GatewayOptions _gateway;
    private readonly Option<string?> _key = Flags.Text("--key", "DIR", "The folder that provision wrote.");

    private readonly Option<string> _out =
        Flags.RequiredPath("--out", "DIR", "Where to keep the recording and the fitted field.json.");

    private readonly Option<bool> _fit = new("--fit") { Description = "Record nothing, and fit what is already in the folder." };

    public SurveyCommand(Terminal terminal)
        : base("survey", "Calibrate a running network: guide the target over marked points, and fit the sensors.", terminal)
    {
        Add(_field);
        this.AddAll(_marks, _path, _stand);
        _gateway = new GatewayOptions(this);
        this.AddAll(_key, _out, _fit);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string source = parsed.GetRequiredValue(_field);
        SurveyFolder folder = new(parsed.GetRequiredValue(_out), DeploymentFile.Load(source, []), Terminal);
        if (!parsed.GetValue(_fit))
        {
            Record(parsed, folder, cancellation);
        }

        folder.Fit();
    }

    /// <summary>Counts presses of Enter, without making the gateway's reader wait for them.</summary>
    private Func<bool> Presses()
    {
        ConcurrentQueue<bool> presses = new();
        new Thread(() =>
        {
            while (Terminal.In.ReadLine() is not null)
            {
                presses.Enqueue(true);
            }

            presses.Enqueue(false);
        })
        { IsBackground = true }.Start();
        return () => presses.TryDequeue(out bool isPress) && (isPress ? true : throw new OperationCanceledException());
    }

    private void Record(ParseResult parsed, SurveyFolder folder, CancellationToken cancellation)
    {
        if (parsed.GetValue(_marks) is not { } marksPath || parsed.GetValue(_key) is not { } keyPath)
        {
            throw new InputException("survey needs the points in --marks CSV, and provision's folder in --key DIR.");
        }

        IReadOnlyList<SensorSpec> marks = SensorsCsv.Read(marksPath);
        if (marks.Count < 3)
        {
            throw new InputException($"{marksPath}: a fit needs at least three marks. Spread six or more over the field.");
        }

        using HmacAuthenticator authenticator = new(new ProvisionFolder(keyPath).RequireKey(_key.Name));
        using GatewayLink link = _gateway.CreateLink(parsed, folder.Deployment)
            ?? throw new InputException("survey reads one gateway. Give exactly one of --serial PORT and --udp PORT.");
        GatewayFeed feed = new(new NetworkPlan(folder.Deployment, new Seeds(1, 0)), link);
        double? standS = parsed.GetValue(_path) ? null : parsed.GetValue(_stand) ?? UsualStandS;
        new SurveyGuide(feed, folder, Terminal, Presses(), cancellation).Lead(authenticator, marks, standS);
    }
}
