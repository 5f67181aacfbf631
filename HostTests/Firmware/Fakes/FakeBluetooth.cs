using NanoMote.Declarations;

namespace NanoMote.HostTests.Firmware;

/// <summary>
/// BLE, with a scan that reports each address once. The stack takes time to start, and runs as a client or as a server until
/// it is stopped. Its task hands over one advertisement at a time, and a stop waits for that task.
/// </summary>
internal sealed class FakeBluetooth(FakeChip chip) : IBluetooth
{
    private const long StartUs = 60_000;
    private const long AdvertiseUs = 103_000;
    private const long HandOverTimeoutUs = 2_000_000;

    private readonly HashSet<long> _reported = [];
    private readonly Queue<Action> _pending = [];
    private Advertised? _heard;
    private Mode _mode;
    private long _startedUs;
    private int _advertisement;

    private enum Mode
    {
        Stopped,
        Client,
        Server,
    }

    /// <summary>The strength at a time of an advertisement from the target.</summary>
    public Func<long, double> Dbm { get; set; } = _ => -60;

    public bool FailsToStart { get; set; }

    /// <summary>Whether the stack is running.</summary>
    public bool IsScanning => _mode != Mode.Stopped;

    /// <summary>The stops that found an advertisement pending, and so held the interpreter up.</summary>
    public int BlockedStops { get; private set; }

    public void Reset()
    {
        (_heard, _mode) = (null, Mode.Stopped);
        _pending.Clear();
        StopAdvertising();
    }

    public void StartScan(Advertised heard)
    {
        Enter(Mode.Client);
        _reported.Clear();
        (_heard, _startedUs) = (FailsToStart ? throw new InvalidOperationException("no Bluetooth stack") : heard, chip.NowUs);
    }

    public void StopScan() => StopStack();

    public bool Advertise(int company, byte[] data)
    {
        Enter(Mode.Server);
        if (!FailsToStart)
        {
            Repeat(++_advertisement, company, data);
        }

        return !FailsToStart;
    }

    public void StopAdvertising() => _advertisement++;

    public void StopStack()
    {
        if (_pending.Count != 0)
        {
            BlockedStops++;
            chip.Spend(HandOverTimeoutUs);
        }

        Reset();
    }

    public void Hear(long address, int dbm, int company, byte[] data)
    {
        if (_heard is { } heard && chip.Room.NowUs >= _startedUs && _reported.Add(address))
        {
            _pending.Enqueue(() => heard(address, dbm, company, data));
            if (_pending.Count == 1)
            {
                chip.Post(HandOver);
            }
        }
    }

    /// <summary>Has managed code take the pending advertisement. The next comes when the main thread has had its turn.</summary>
    public void HandOver()
    {
        if (_pending.TryDequeue(out Action? take))
        {
            take();
        }

        if (_pending.Count != 0)
        {
            chip.At(chip.NowUs + 1, () => chip.Post(HandOver));
        }
    }

    /// <summary>The mode changes even when the change throws.</summary>
    private void Enter(Mode mode)
    {
        (Mode before, _mode) = (_mode, mode);
        if (before == Mode.Stopped)
        {
            chip.Spend(StartUs);
        }
        else if (before != mode)
        {
            throw new InvalidOperationException("the Bluetooth stack is running in another mode");
        }
    }

    private void Repeat(int advertisement, int company, byte[] data)
    {
        if (advertisement == _advertisement)
        {
            foreach (FakeChip other in chip.Room.Chips.Where(other => other != chip))
            {
                double dbm = chip.Room.LinkDbm?.Invoke(double.Hypot(other.X - chip.X, other.Y - chip.Y))
                    ?? other.Bluetooth.Dbm(chip.NowUs);
                other.Bluetooth.Hear(1 + chip.Room.Chips.IndexOf(chip), (int)Math.Round(dbm), company, data);
                for (int stranger = 0; stranger < chip.Room.Crowd; stranger++)
                {
                    other.Bluetooth.Hear(1000 + stranger, -70, 0x004C, [2, 21]);
                }
            }

            chip.At(chip.NowUs + AdvertiseUs, () => Repeat(advertisement, company, data));
        }
    }
}
