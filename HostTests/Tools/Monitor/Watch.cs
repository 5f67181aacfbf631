using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Monitor;

/// <summary>A simulated gateway, read as the monitor reads one but as fast as it runs, with every event kept.</summary>
internal sealed class Watch : IDisposable
{
    /// <param name="deployment">The field.</param>
    /// <param name="spoil">Alters what a sensor reads.</param>
    public Watch(Deployment deployment, Func<Node, double, double>? spoil = null)
    {
        Seeds seeds = new(1, 0);
        Plan = new NetworkPlan(deployment, seeds);
        Truth = TargetPaths.Draw(deployment, seeds.For(Draw.Path));
        Link = new SimulatedLink(Plan, new Spoilt(new EndlessWorld(deployment, seeds), spoil), seeds, double.PositiveInfinity);
        Feed = new GatewayFeed(Plan, Link);
        View = new FieldView(Plan);
        Feed.Subscribe(Events.Add);
        Feed.Subscribe(View.Take);
    }

    public NetworkPlan Plan { get; }

    public Truth Truth { get; }

    public SimulatedLink Link { get; }

    public GatewayFeed Feed { get; }

    public FieldView View { get; }

    public List<GatewayEvent> Events { get; } = [];

    public Snapshot Now => View.Snapshot(Link.NowMs / 1000.0);

    public void Run(double forS, LogWriter? log = null) => Feed.Run(log, forS, CancellationToken.None);

    public string Record(double forS, string path)
    {
        using LogWriter log = LogWriter.Open(path, new LogHeader(Plan.Field.Deployment, 1));
        Run(forS, log);
        return path;
    }

    public void Dispose() => Link.Dispose();

    private sealed class Spoilt(IWorld world, Func<Node, double, double>? spoil) : IWorld
    {
        public double? Measure(Node node, double timeS) =>
            world.Measure(node, timeS) is { } value ? spoil?.Invoke(node, value) ?? value : null;
    }
}
