using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Monitor;

public sealed class RehearsalTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    [InlineData(90)]
    public void A_survey_has_every_reading_though_each_process_waits_for_its_turn(int maxWaitMs)
    {
        using Tool tool = new();
        byte[] key = new byte[32];
        Deployment field = DeploymentFile.Load("test-grid", ["models.hc-sr04.max_range_m=5", "step_s=0.6"]);
        NetworkPlan plan = new Provision(field, key, null).Plan;
        using BusyComputer computer = new(plan, tool, maxWaitMs);
        using HmacAuthenticator authenticator = new(key);
        GatewayFeed feed = new(plan, computer);
        List<GatewayEvent> events = [];
        using Survey survey = new(feed, authenticator, _ => { });
        feed.Run(null, 30, default);

        feed.Subscribe(events.Add);
        feed.Run(null, 130, default);

        int[] readings = [.. events.OfType<SampleEvent>().CountBy(sample => sample.Step).Select(step => step.Value)];
        Assert.Equal(Enumerable.Repeat(8, 200), readings.Skip(5).Take(200));
    }

    /// <summary>A rehearsal on a made-up clock, in which the air and each mote get a turn only now and then.</summary>
    private sealed class BusyComputer : GatewayLink, IGatewayLine
    {
        private readonly Queue<(Node Sender, LoopbackMessage LoopbackMessage)> _sent = new();
        private readonly Queue<byte[]> _toComputer = new();
        private readonly Queue<byte[]> _toGateway = new();
        private readonly PriorityQueue<Action, long> _turns = new();
        private readonly Random _random = new(1);
        private readonly VirtualMote[] _motes;
        private readonly int _maxWaitMs;
        private long _nowMs;

        public BusyComputer(NetworkPlan plan, Tool tool, int maxWaitMs)
        {
            _maxWaitMs = maxWaitMs;
            _motes = [.. plan.Field.Nodes.Select(node =>
            {
                File.WriteAllBytes(tool.PathOf(node.Id), plan.ConfigurationOf(node));
                VirtualMote mote = new(tool.PathOf(node.Id), 0, 3, message => _sent.Enqueue((node, message)));
                mote.Boot(0);
                _turns.Enqueue(() => mote.CatchUp(_nowMs), 0);
                return mote;
            })];
            VirtualAir air = new(plan, new Seeds(1, 0), this, 0, (node, message) => _motes[node.Address].Take(message));
            _turns.Enqueue(ServeAir, 0);

            void ServeAir()
            {
                while (_sent.TryDequeue(out (Node Sender, LoopbackMessage LoopbackMessage) next))
                {
                    air.Take(next.Sender, LoopbackMessage.Read(next.LoopbackMessage.ToBytes())!);
                }

                air.CatchUp(_nowMs);
            }
        }

        public override string Name => "a rehearsal";

        public override long NowMs => _nowMs;

        public string MonitorOptions => "";

        public override void Open()
        {
        }

        public override int Read(byte[] buffer)
        {
            _turns.TryDequeue(out Action? turn, out _nowMs);
            turn!();
            _turns.Enqueue(turn, _nowMs + 1 + _random.Next(_maxWaitMs));
            return Take(_toComputer, buffer);
        }

        public override void Close() => Array.ForEach(_motes, mote => mote.Dispose());

        int IGatewayLine.Read(byte[] buffer) => Take(_toGateway, buffer);

        void IGatewayLine.Write(ReadOnlySpan<byte> bytes) => _toComputer.Enqueue(bytes.ToArray());

        protected override void Write(byte[] bytes) => _toGateway.Enqueue(bytes);

        private static int Take(Queue<byte[]> line, byte[] buffer)
        {
            byte[] bytes = [.. line.SelectMany(piece => piece)];
            line.Clear();
            bytes.CopyTo(buffer, 0);
            return bytes.Length;
        }
    }
}
