using System.Reflection;
using System.Security.Cryptography;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NanoMote.Deployments;
using NanoMote.HostTests.Deployments;
using NanoMote.Il;
using NanoMote.Library;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Library;

public class LibraryTests
{
    [Fact]
    public void The_example_compiles_for_nanoframework_and_follows_a_walk_and_its_end()
    {
        string source = File.ReadAllText(Checkout.PathOf("docs/library.md")).Split("```csharp")[1].Split("```")[0];
        string corlib = typeof(LibraryTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(each => each.Key == "CoreLibraryPackage").Value!;
        string[] references =
            [Directory.GetFiles(corlib, "mscorlib.dll", SearchOption.AllDirectories)[0], typeof(Anchor).Assembly.Location];
        using MemoryStream image = new();
        var emitted = CSharpCompilation.Create(
            "Example", [CSharpSyntaxTree.ParseText(source)], references.Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary)).Emit(image);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics));
        dynamic room = Assembly.Load(image.ToArray()).CreateInstance("Room")!;
        PositionTracker tracker = room.Tracker;

        for (int x = 500; x <= 3000; x += 100)
        {
            room.Update(
                new[] { (int)double.Hypot(x, 1000), (int)double.Hypot(4000 - x, 1000), (int)double.Hypot(2000 - x, 2000) });
        }

        Assert.Equal(TrackStatus.Tracking, tracker.Status);
        Assert.InRange(double.Hypot(tracker.XMm - 3000, tracker.YMm - 1000), 0, 50);
        Assert.InRange(tracker.VelocityXMmPerS, 300, 500);
        Assert.InRange(tracker.UncertaintyMm, 10, 60);
        Assert.Contains(false, Enumerable.Range(0, 25).Select(_ => (bool)room.Update(new int[3])));
    }

    [Fact]
    public void Signal_strengths_place_a_target_far_from_the_origin()
    {
        (int X, int Y)[] positions = [(-990_000, 0), (-1_000_000, 0), (-990_000, 8000), (-1_000_000, 8000)];
        PositionTracker tracker = new(
            new(-1_000_000, 0, -990_000, 8000),
            [.. positions.Select(p => new SignalAnchor(p.X, p.Y, 1500, -45_000, 2500, 1000))]);

        for (int step = 0; step < 30; step++)
        {
            foreach ((int i, (int x, int y)) in positions.Index())
            {
                tracker.Add(
                    i, (int)(-45_000 - (25_000 * Math.Log10(double.Hypot(double.Hypot(x + 997_000, y - 2000), 1500) / 1000))));
            }

            tracker.Step();
        }

        Assert.InRange(double.Hypot(tracker.XMm + 997_000, tracker.YMm - 2000), 0, 250);
        Assert.False(tracker.Add(4, 0));
    }

    [Fact]
    public void What_cannot_work_is_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("noiseMm", () => new RangeAnchor(0, 0, 0, 0));
        Assert.Throws<ArgumentOutOfRangeException>("anchors", () => new PositionTracker(new(0, 0, 500, 500), []));
        Assert.Contains(
            "not a configuration", Assert.Throws<ArgumentException>(() => new ProvisionedMote(new byte[99], null!)).Message);
    }

    [Fact]
    public void No_other_mote_assembly_has_a_public_type() => Assert.All(
        MoteAssemblies.In(AppContext.BaseDirectory).Except([typeof(Anchor).Assembly.Location]),
        path => Assert.Empty(Assembly.LoadFrom(path).ExportedTypes));

    [Fact]
    public void Provisioned_motes_on_a_users_boards_find_the_target()
    {
        Provision provision = new(DeploymentFile.Load("test-grid", []), [.. Enumerable.Range(1, 32).Select(i => (byte)i)], null);
        EventQueue events = new();
        List<Board> boards = [];
        RecordScanner computer = new();
        boards.AddRange(provision.Plan.Field.Nodes.Select(node => new Board(node, provision.Plan, events, boards, computer)));
        boards.ForEach(board => board.Mote.Start());
        RecordDecoder decoder = new(provision.Plan);
        List<GatewayEvent> heard = [];

        for (int second = 1; second <= 30; second++)
        {
            events.RunUntil(second * 1_000_000L);
            while (computer.Next() is { } record)
            {
                heard.AddRange(decoder.Decode(record, second * 1000L));
            }
        }

        TrackPoint last = heard.OfType<EstimateEvent>().Last().Point;
        Assert.Equal(TrackPoint.Tracking, last.Status);
        Assert.InRange(double.Hypot(last.X - 2.5, last.Y - 1), 0, 0.05);
    }

    private sealed class Board : MoteBoard
    {
        private readonly (Node Node, EventQueue Events, List<Board> All, RecordScanner Computer) _world;
        private readonly byte[][] _slots = [[], []];
        private bool _listens;
        private int _alarm;

        public Board(Node node, NetworkPlan plan, EventQueue events, List<Board> all, RecordScanner computer)
        {
            _world = (node, events, all, computer);
            Mote = new(plan.ConfigurationOf(node), this);
        }

        public ProvisionedMote Mote { get; }

        public override long NowMs() => _world.Events.NowUs / 1000;

        public override void WakeAt(long timeMs)
        {
            int alarm = ++_alarm;
            After(Math.Clamp(timeMs - NowMs(), 0, int.MaxValue), () => alarm == _alarm, Mote.OnTimer);
        }

        public override void Send(byte[] frame, int length)
        {
            byte[] copy = frame[..length];
            _world.All.ForEach(to => After(3, () => to != this && to._listens, () => to.Mote.OnFrame(copy, length)));
        }

        public override void Listen(bool listening) => _listens = listening;

        public override void Measure(bool measuring) =>
            After(1, () => measuring, () => Mote.OnReading((int)(1000 * _world.Node.DistanceTo(2.5, 1))));

        public override void Sign(byte[] key, byte[] frame, int length, byte[] tag) =>
            Array.Copy(HMACSHA256.HashData(key, frame.AsSpan(0, length)), tag, tag.Length);

        public override byte[] Load(int slot) => _slots[slot];

        public override void Save(int slot, byte[] bytes) => _slots[slot] = [.. bytes];

        public override void SendToComputer(byte[] record, int length) => _world.Computer.Add(record.AsSpan(0, length));

        private void After(long delayMs, Func<bool> applies, Action act) =>
            _world.Events.Schedule(_world.Events.NowUs + (1000 * delayMs), () => (applies() ? act : null)?.Invoke());
    }
}
