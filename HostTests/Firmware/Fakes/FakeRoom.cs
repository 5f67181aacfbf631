using NanoMote.Simulation;

namespace NanoMote.HostTests.Firmware;

/// <summary>What fake chips share: virtual time, the air, an access point and a target.</summary>
internal sealed class FakeRoom
{
    public const string Ssid = "bench";
    public const string Password = "bench-password";
    public const string Computer = "127.0.0.1";

    private readonly EventQueue _events = new();
    private long _airFreeUs;

    public List<FakeChip> Chips { get; } = [];

    public Random Random { get; } = new(1);

    /// <summary>Uses of a driver that would go wrong on a board without throwing.</summary>
    public List<string> Misuses { get; } = [];

    /// <summary>The bytes that reached the computer, by either link, and when.</summary>
    public List<(long TimeUs, byte[] Bytes)> Records { get; } = [];

    public double Loss { get; set; }

    /// <summary>The strength of an advertisement from a board so far away. Without it, every advertiser is the target.</summary>
    public Func<double, double>? LinkDbm { get; set; }

    /// <summary>So many other BLE devices advertise just after each board does.</summary>
    public int Crowd { get; set; }

    public double AirC { get; set; } = 20;

    /// <summary>Null while the access point is off.</summary>
    public int? AccessPointChannel { get; set; } = 1;

    public long LastPingUs { get; set; } = long.MinValue / 2;

    /// <summary>The target walks an ellipse in the middle of <c>test-grid</c>, at about 0.35 m/s.</summary>
    public Func<long, (double X, double Y)> Target { get; set; } =
        us => (2 + (1.2 * Math.Cos(us / 3e6)), 1.5 + (0.8 * Math.Sin(us / 3e6)));

    public long NowUs => _events.NowUs;

    public void At(long timeUs, Action action) => _events.Schedule(timeUs, action);

    public void Run(double seconds)
    {
        _events.RunUntil(NowUs + (long)(seconds * 1e6));
        Assert.Empty(Misuses.Distinct());
    }

    /// <summary>Sends at 1 Mbit/s once the air is free, and gives the time at which the frame has left.</summary>
    public long Broadcast(FakeChip sender, int length, Action<FakeChip> arrive)
    {
        _airFreeUs = Math.Max(_airFreeUs, sender.NowUs) + 300 + (8 * (43 + length));
        int channel = sender.Wifi.Channel;
        At(_airFreeUs, () => Chips
            .Where(chip => chip != sender && chip.Wifi.Channel == channel && !chip.IsAsleep && Random.NextDouble() >= Loss)
            .ToList().ForEach(arrive));
        return _airFreeUs;
    }
}
