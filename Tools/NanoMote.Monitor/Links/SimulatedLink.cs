using System.Diagnostics;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Monitor;

/// <summary>The stream of a simulated gateway. Reading it runs the network, and its clock is the simulation's.</summary>
internal sealed class SimulatedLink : GatewayLink, IBytePort
{
    private const int SliceMs = 20;

    private readonly Queue<byte[]> _records = new();
    private readonly long _startMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
    private readonly Stopwatch _watch = new();
    private readonly double _speed;

    /// <param name="plan">The network. Its computing takes time only under the meter.</param>
    /// <param name="world">What its sensors sense.</param>
    /// <param name="seeds">Seed the radio.</param>
    /// <param name="speed">Simulated seconds in a real one, at most; it may be infinite.</param>
    public SimulatedLink(NetworkPlan plan, IWorld world, Seeds seeds, double speed)
    {
        Network = new SimulatedNetwork(plan, world, seeds, this);
        _speed = speed;
    }

    public SimulatedNetwork Network { get; }

    public override string Name => "a simulation";

    public override long NowMs => _startMs + (Network.Events.NowUs / 1000);

    public override void Open() => _watch.Start();

    public override int Read(byte[] buffer)
    {
        long nextUs = Network.Events.NowUs + (SliceMs * 1000);
        double aheadMs = (nextUs / 1000.0 / _speed) - _watch.Elapsed.TotalMilliseconds;
        if (aheadMs > 0)
        {
            Thread.Sleep((int)Math.Min(aheadMs + 1, TimeoutMs));
            return 0;
        }

        Network.Events.RunUntil(nextUs);
        Network.LocalTrack.Clear();
        int count = 0;
        while (_records.TryPeek(out byte[]? record) && count + record.Length <= buffer.Length)
        {
            _records.Dequeue().CopyTo(buffer, count);
            count += record.Length;
        }

        return count;
    }

    public override void Close() => _watch.Stop();

    public override void Dispose()
    {
        base.Dispose();
        Network.Dispose();
    }

    void IBytePort.Write(byte[] bytes, int length) => _records.Enqueue(bytes[..length]);

    protected override void Write(byte[] bytes)
    {
        Mote gateway = Network.Air.Boards[Network.Plan.Field.Gateway.Address].Mote;
        new CommandInlet(gateway).OnBytes(bytes, bytes.Length);
    }
}
