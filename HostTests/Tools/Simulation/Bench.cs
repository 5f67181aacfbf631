using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Simulation;

/// <summary>A simulated run with every frame on the air kept.</summary>
internal sealed class Bench : IDisposable
{
    public Bench(Deployment deployment, int seed = 1)
    {
        Run = new SimulatedRun(deployment, new Seeds(seed, 0));
        Network.Air.Sniffer = (timeUs, frame) => Frames.Add(new(timeUs, frame));
    }

    public SimulatedRun Run { get; }

    public SimulatedNetwork Network => Run.Network;

    public List<Sniffed> Frames { get; } = [];

    /// <summary>All that was sent and published, as text that is equal only if every bit is.</summary>
    public IEnumerable<string> History =>
        Frames.Select(frame => $"{frame.TimeUs} {Convert.ToHexString(frame.Bytes)}")
            .Concat(Network.Track.Select(row => $"{row}"));

    /// <summary>The preset <c>test-grid</c>: gateway west, leader east, sensors s1 to s8, and steps of half a second.</summary>
    public static Deployment TimedGrid(params string[] settings) => DeploymentFile.Load("test-grid", settings);

    /// <summary>The same with no computing time, so that a test can stop the run and reach into its motes.</summary>
    public static Deployment Grid(params string[] settings) => TimedGrid(["faults.compute_time=false", .. settings]);

    /// <summary>A line of leaders l0, l1, ..., each with a sensor beside it and in reach of its neighbours alone.</summary>
    public static Deployment Chain(int leaders, params string[] settings) => Grid([.. settings]) with
    {
        Area = new Area(0, 0, 3 * leaders, 3),
        StepS = 1,
        Gateway = "l0",
        Leaders = [.. Enumerable.Range(0, leaders).Select(i => new LeaderSpec($"l{i}", 3 * i, 0))],
        Sensors = [.. Enumerable.Range(0, leaders).Select(i => new SensorSpec($"s{i}", 3 * i, 3))],
        Radio = Grid(settings).Radio with { RangeM = 3.5 },
        Filter = new FilterSpec { Particles = 16, ActiveSensors = 3 },
    };

    public void RunUntil(double timeS) => Network.Events.RunUntil((long)(timeS * 1e6));

    public IEnumerable<Sniffed> From(string id) => Frames.Where(frame => frame.Header.Source == Network.Board(id).Node.Address);

    /// <summary>The largest difference between the clocks of the living motes, which must all have the time.</summary>
    public double ClockSpreadMs()
    {
        SimulatedBoard[] alive = [.. Network.Air.Boards.Where(board => board.IsAlive)];
        Assert.All(alive, board => Assert.True(board.Mote.HasTime, $"{board.Node.Id} does not have the time"));
        return (alive.Max(board => board.Mote.NetworkUs) - alive.Min(board => board.Mote.NetworkUs)) / 1000.0;
    }

    public void Dispose() => Run.Dispose();
}

internal sealed record Sniffed(long TimeUs, byte[] Bytes)
{
    public double TimeS => TimeUs / 1e6;

    public byte[] Body => Bytes[FrameHeader.Bytes..^FrameHeader.TagBytes];

    public FrameHeader Header
    {
        get
        {
            FrameHeader header = new();
            Assert.True(header.TryRead(Bytes));
            return header;
        }
    }
}
