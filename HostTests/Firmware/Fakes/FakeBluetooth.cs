using NanoMote.Declarations;

namespace NanoMote.HostTests.Firmware;

/// <summary>BLE, with a scan that reports each address once, and a stack that takes time to start.</summary>
internal sealed class FakeBluetooth(FakeChip chip) : IBluetooth
{
    private const long StartUs = 60_000;
    private const long AdvertiseUs = 103_000;

    private readonly HashSet<long> _reported = [];
    private Advertised? _heard;
    private long _startedUs;
    private bool _isAdvertising;

    /// <summary>The strength at a time of an advertisement from the target.</summary>
    public Func<long, double> Dbm { get; set; } = _ => -60;

    public bool FailsToStart { get; set; }

    public bool IsScanning => _heard is not null;

    public void Reset() => (_heard, _isAdvertising) = (null, false);

    public void StartScan(Advertised heard)
    {
        chip.Spend(StartUs);
        _reported.Clear();
        (_heard, _startedUs) = (FailsToStart ? throw new InvalidOperationException("no Bluetooth stack") : heard, chip.NowUs);
    }

    public void StopScan() => _heard = null;

    public bool Advertise(int company, byte[] data)
    {
        _isAdvertising = !FailsToStart;
        Repeat(company, data);
        return _isAdvertising;
    }

    public void StopAdvertising() => _isAdvertising = false;

    public void Hear(long address, int dbm, int company, byte[] data)
    {
        if (IsScanning && chip.Room.NowUs >= _startedUs && _reported.Add(address))
        {
            chip.Post(() => _heard?.Invoke(address, dbm, company, data));
        }
    }

    private void Repeat(int company, byte[] data)
    {
        if (_isAdvertising)
        {
            foreach (FakeChip other in chip.Room.Chips.Where(other => other != chip))
            {
                double dbm = chip.Room.LinkDbm?.Invoke(double.Hypot(other.X - chip.X, other.Y - chip.Y))
                    ?? other.Bluetooth.Dbm(chip.NowUs);
                other.Bluetooth.Hear(1 + chip.Room.Chips.IndexOf(chip), (int)Math.Round(dbm), company, data);
            }

            chip.At(chip.NowUs + AdvertiseUs, () => Repeat(company, data));
        }
    }
}
