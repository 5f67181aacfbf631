using System.Net;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>Runs the two sides of a rehearsal on the real clock, with their parcels as datagrams on 127.0.0.1.</summary>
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
        using VirtualMote mote = new(configPath, resets, microseconds, parcel => socket.Send(parcel.ToBytes(), air));
        byte[] buffer = new byte[Parcel.MostBytes];
        mote.Boot(Parcel.NowMs);
        while (!isOver())
        {
            long waitMs = Math.Clamp(mote.DueMs - Parcel.NowMs, 0, MoteWaitMs);
            foreach ((_, Parcel parcel) in Receive(socket, buffer, waitMs).Where(came => came.Sender.Equals(air)))
            {
                mote.Take(parcel);
            }

            mote.CatchUp(Parcel.NowMs);
        }

        return true;
    }

    public static void RunAir(NetworkPlan plan, Seeds seeds, IGatewayLine line, Datagrams socket, CancellationToken cancellation)
    {
        IReadOnlyList<Site> sites = plan.Field.Sites;
        var ports = new IPEndPoint?[sites.Count];
        VirtualAir air = new(plan, seeds, line, Parcel.NowMs, Post);
        byte[] buffer = new byte[Parcel.MostBytes];
        while (!cancellation.IsCancellationRequested)
        {
            foreach ((IPEndPoint sender, Parcel parcel) in Receive(socket, buffer, AirWaitMs))
            {
                if (parcel is { Kind: ParcelKind.Boot, Number: >= 0 and int address } && address < sites.Count)
                {
                    ports[address] = sender;
                }
                else if (sites.ElementAtOrDefault(Array.IndexOf(ports, sender)) is { } site)
                {
                    air.Take(site, parcel);
                }
            }

            air.CatchUp(Parcel.NowMs);
        }

        void Post(Site site, Parcel parcel)
        {
            if (ports[site.Address] is { } port)
            {
                socket.Send(parcel.ToBytes(), port);
            }
        }
    }

    /// <summary>All the parcels that are waiting, or else the first to come in time.</summary>
    private static IEnumerable<(IPEndPoint Sender, Parcel Parcel)> Receive(Datagrams socket, byte[] buffer, long waitMs)
    {
        for (; socket.Receive(buffer, TimeSpan.FromMilliseconds(waitMs), out IPEndPoint? sender) is > 0 and var count; waitMs = 0)
        {
            if (Parcel.Read(buffer.AsSpan(0, count)) is { } parcel)
            {
                yield return (sender!, parcel);
            }
        }
    }
}
