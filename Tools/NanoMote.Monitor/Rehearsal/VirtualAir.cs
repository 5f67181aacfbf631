using System.Buffers.Binary;
using System.Diagnostics;
using System.Net;
using NanoMote.Simulation;

namespace NanoMote.Monitor;

/// <summary>
/// All that lies between virtual motes: it copies each frame to those in range, less the field's loss, answers their sensors
/// from a simulated target, and joins the gateway to its line. Every datagram goes to one port of 127.0.0.1.
/// </summary>
internal sealed class VirtualAir(NetworkPlan plan, Seeds seeds, IGatewayLine line) : IDisposable
{
    private readonly Datagrams _socket = new();
    private readonly EndlessWorld _world = new(plan.Field.Deployment, seeds);
    private readonly Random _random = seeds.For(Draw.Radio);
    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private readonly IPEndPoint?[] _ports = new IPEndPoint[plan.Field.Sites.Count];

    // For each sensor that runs by itself and has been started, when it next reads.
    private readonly Dictionary<Site, double> _running = [];

    public int Port => _socket.Local.Port;

    public void Run(CancellationToken cancellation)
    {
        byte[] buffer = new byte[2048];
        while (!cancellation.IsCancellationRequested)
        {
            int count = _socket.Receive(buffer, TimeSpan.FromMilliseconds(20), out IPEndPoint? sender);
            if (sender is not null)
            {
                Take(buffer.AsSpan(0, count), sender);
            }

            if (line.Read(buffer) is > 0 and var asked)
            {
                Post(plan.Field.Gateway, [(byte)Parcel.Line, .. buffer.AsSpan(0, asked)]);
            }

            foreach (Site site in _running.Keys.Where(site => _running[site] <= _watch.Elapsed.TotalSeconds).ToArray())
            {
                Measure(site);
            }
        }
    }

    public void Dispose() => _socket.Dispose();

    private void Take(ReadOnlySpan<byte> parcel, IPEndPoint sender)
    {
        if (parcel is [(byte)Parcel.Boot, var high, var low] && (high << 8) + low < _ports.Length)
        {
            _ports[(high << 8) + low] = sender;
        }

        Site? site = plan.Field.Sites.ElementAtOrDefault(Array.IndexOf(_ports, sender));
        switch ((Parcel)parcel[0])
        {
            case Parcel.Frame when site is not null:
                Broadcast(site, parcel);
                break;
            case Parcel.Reading when site?.Sensor is not null:
                Measure(site);
                break;
            case Parcel.Rest when site is not null:
                _running.Remove(site);
                break;
            case Parcel.Line when site == plan.Field.Gateway:
                line.Write(parcel[1..]);
                break;
        }
    }

    private void Broadcast(Site sender, ReadOnlySpan<byte> parcel)
    {
        foreach (Site site in plan.Field.Sites.Where(site => site != sender))
        {
            if (site.DistanceTo(sender.X, sender.Y) <= plan.Field.Deployment.Radio.RangeM
                && _random.NextDouble() >= plan.Field.Deployment.Radio.Loss)
            {
                Post(site, parcel);
            }
        }
    }

    /// <summary>A sensor that runs by itself reads about once a step, out of time with it.</summary>
    private void Measure(Site site)
    {
        double nowS = _watch.Elapsed.TotalSeconds;
        if (plan.Outfit?.Boards[site.Address].LeadMs >= plan.Timetable.StepMs)
        {
            _running[site] = nowS + (0.9 * plan.Field.Deployment.StepS);
        }

        if (_world.Measure(site, nowS) is { } value)
        {
            byte[] parcel = [(byte)Parcel.Reading, 0, 0, 0, 0];
            BinaryPrimitives.WriteInt32BigEndian(parcel.AsSpan(1), plan.PlanOf(site.Sensor!).Counts(value));
            Post(site, parcel);
        }
    }

    private void Post(Site site, ReadOnlySpan<byte> parcel)
    {
        if (_ports[site.Address] is { } port)
        {
            _socket.Send(parcel, port);
        }
    }
}
