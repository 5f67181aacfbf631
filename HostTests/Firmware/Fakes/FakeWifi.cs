using NanoMote.Declarations;

namespace NanoMote.HostTests.Firmware;

/// <summary>
/// The station, its sockets and SNTP, in memory. Joining takes the radio to the access point's channel until the next boot, and
/// an address starts SNTP unasked.
/// </summary>
internal sealed class FakeWifi(FakeChip chip) : IWifi
{
    public static readonly DateTime Epoch = new(2030, 1, 2, 3, 4, 5, DateTimeKind.Utc);

    private const int InvalidCredential = 1;
    private const int NotAvailable = 2;
    private const int Success = 3;
    private const int FirstEphemeralPort = 49152;

    private readonly Dictionary<int, Queue<byte[]>> _sockets = [];
    private long _addressUs = long.MaxValue;

    public int Channel { get; private set; } = 1;

    public bool IsJoined => _addressUs != long.MaxValue;

    /// <summary>The server that the SNTP client is asking, if it runs.</summary>
    public string? SntpServer { get; private set; }

    /// <summary>The server that last set the wall clock.</summary>
    public string? SetBy { get; private set; }

    public string Address => IsUp ? "192.0.2.7" : "0.0.0.0";

    private bool IsUp => chip.NowUs >= _addressUs && chip.Room.AccessPointChannel is not null;

    public void Reset()
    {
        (Channel, SntpServer, _addressUs) = (1, null, long.MaxValue);
        _sockets.Clear();
    }

    public int Connect(string ssid, string password, bool stores)
    {
        if (stores)
        {
            chip.Misuse("The access point was stored, and would be joined at every boot.");
        }

        chip.Spend(2_000_000);
        if (chip.Room.AccessPointChannel is not { } channel || ssid != FakeRoom.Ssid)
        {
            return NotAvailable;
        }

        if (password != FakeRoom.Password)
        {
            return InvalidCredential;
        }

        (Channel, _addressUs) = (channel, chip.NowUs + 300_000);
        chip.At(_addressUs, () => RunSntp("the default pool"));
        return Success;
    }

    public void Disconnect() => _addressUs = long.MaxValue;

    public void RunSntp(string? server)
    {
        SntpServer = server;
        chip.At(chip.NowUs + 1_000_000, () =>
        {
            if (server is not null && SntpServer == server && IsUp)
            {
                (chip.UtcOffsetTicks, SetBy) = (Epoch.Ticks, server);
            }
        });
    }

    public string Resolve(string host) => IsUp ? host : throw new IOException("no route");

    public int Bind(int port)
    {
        port = port == 0 ? FirstEphemeralPort : port;
        _sockets.Add(port, []);
        return port;
    }

    public void Unbind(int port) => _sockets.Remove(port);

    public void Send(int fromPort, string address, int port, byte[] bytes, int length, bool mayBroadcast)
    {
        byte[] datagram = IsUp ? bytes[..length] : throw new IOException("no route");
        if (address == FakeRoom.Computer)
        {
            chip.Room.Records.Add((chip.NowUs, datagram));
        }
        else if (address == "255.255.255.255" && mayBroadcast)
        {
            chip.Room.Broadcast(chip, length, other => other.Wifi.Hear(port, datagram));
        }
        else
        {
            chip.Misuse($"A datagram went to {address}.");
        }
    }

    public bool HasDatagram(int port) => _sockets[port].Count != 0;

    public int Receive(int port, byte[] buffer, int size)
    {
        byte[] datagram = _sockets[port].Dequeue();
        int length = Math.Min(size, datagram.Length);
        Array.Copy(datagram, buffer, length);
        return length;
    }

    /// <summary>lwIP keeps six datagrams for a socket.</summary>
    public void Hear(int port, byte[] datagram)
    {
        if (IsUp && _sockets.TryGetValue(port, out Queue<byte[]>? waiting) && waiting.Count < 6)
        {
            waiting.Enqueue(datagram);
        }
    }
}
