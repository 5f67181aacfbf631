using System.Net;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>Runs the two sides of a rehearsal on the real clock, with their messages as datagrams on 127.0.0.1.</summary>
internal static class Loopback
{
    private const int MoteWaitMs = 200;
    private const int AirWaitMs = 20;

    /// <summary>Its shape suits <see cref="Il.Metering.Metered.Run"/>.</summary>
    public static bool RunMote((string ConfigPath, int AirPort, int Resets, double Microseconds, Func<bool> IsOver) job)
    {
        (string configPath, int airPort, int resets, double microseconds, Func<bool> isOver) = job;
        using Datagrams socket = new();
        IPEndPoint air = new(IPAddress.Loopback, airPort);
        using VirtualMote mote = new(configPath, resets, microseconds, message => socket.Send(message.ToBytes(), air));
        byte[] buffer = new byte[LoopbackMessage.MaxBytes];
        mote.Boot(LoopbackMessage.NowMs);
        while (!isOver())
        {
            long waitMs = Math.Clamp(mote.DueMs - LoopbackMessage.NowMs, 0, MoteWaitMs);
            foreach ((_, LoopbackMessage message) in Receive(socket, buffer, waitMs).Where(came => came.Sender.Equals(air)))
            {
                mote.Take(message);
            }

            mote.CatchUp(LoopbackMessage.NowMs);
        }

        return true;
    }

    public static void RunAir(NetworkPlan plan, Seeds seeds, IGatewayLine line, Datagrams socket, CancellationToken cancellation)
    {
        IReadOnlyList<Node> nodes = plan.Field.Nodes;
        var ports = new IPEndPoint?[nodes.Count];
        VirtualAir air = new(plan, seeds, line, LoopbackMessage.NowMs, Post);
        byte[] buffer = new byte[LoopbackMessage.MaxBytes];
        while (!cancellation.IsCancellationRequested)
        {
            foreach ((IPEndPoint sender, LoopbackMessage message) in Receive(socket, buffer, AirWaitMs))
            {
                if (message is { Kind: LoopbackMessageKind.Boot, Number: >= 0 and int address } && address < nodes.Count)
                {
                    ports[address] = sender;
                }
                else if (nodes.ElementAtOrDefault(Array.IndexOf(ports, sender)) is { } node)
                {
                    air.Take(node, message);
                }
            }

            air.CatchUp(LoopbackMessage.NowMs);
        }

        void Post(Node node, LoopbackMessage message)
        {
            if (ports[node.Address] is { } port)
            {
                socket.Send(message.ToBytes(), port);
            }
        }
    }

    /// <summary>All the messages that are waiting, or else the first to come in time.</summary>
    private static IEnumerable<(IPEndPoint Sender, LoopbackMessage Message)> Receive(
        Datagrams socket, byte[] buffer, long waitMs)
    {
        for (; socket.Receive(buffer, TimeSpan.FromMilliseconds(waitMs), out IPEndPoint? sender) is > 0 and var count; waitMs = 0)
        {
            if (LoopbackMessage.Read(buffer.AsSpan(0, count)) is { } message)
            {
                yield return (sender!, message);
            }
        }
    }
}
