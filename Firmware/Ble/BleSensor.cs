using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// The strength of one beacon's BLE advertisements. The firmware's scan reports each device once only, and stopping it shuts
/// the Bluetooth stack down, so there is one scan and one reading a step. It starts when the step's reports are out.
/// </summary>
internal sealed class BleSensor : Sensor
{
    // What a controller reports when it could not measure.
    private const int UnknownDbm = 127;

    private BluetoothLEAdvertisementWatcher? _watcher;
    private bool _isScanning;
    private long _scanMs = Timetable.Never;

    // The event thread sets this.
    private int _heardDbm = UnknownDbm;

    private BleSensor(Board board)
        : base(board)
    {
    }

    public override bool AllowsSleep => !_isScanning;

    /// <inheritdoc cref="SensorMaker"/>
    public static Sensor? Create(Board board) => board.Hardware.Driver == SensorDriver.BleRss ? new BleSensor(board) : null;

    public override void Close()
    {
        if (_isScanning)
        {
            _isScanning = false;
            _watcher!.Stop();
        }
    }

    protected override void Open()
    {
        // Each watcher starts a timer that nothing stops, so there is only ever one.
        if (_watcher == null)
        {
            _watcher = new BluetoothLEAdvertisementWatcher { ScanningMode = BluetoothLEScanningMode.Passive };
            _watcher.Received += OnAdvertisement;
        }
    }

    protected override void Poll(long nowMs)
    {
        Timetable time = Board.Config!.Timetable;
        if (TakeRequest() || (IsMeasuring && RunsByItself && _scanMs == Timetable.Never))
        {
            long dueMs = Board.NextInStep(nowMs, time.GatherMs);
            _scanMs = RunsByItself && dueMs - nowMs <= time.GatherMs ? dueMs : nowMs;
        }

        if (!IsMeasuring)
        {
            _scanMs = Timetable.Never;
            Close();
        }
        else if (_isScanning && _heardDbm != UnknownDbm)
        {
            Offer(Hardware.Counts(1000L * _heardDbm));
            Close();
        }
        else if (nowMs >= _scanMs)
        {
            _scanMs = RunsByItself ? Board.NextInStep(nowMs + (time.StepMs / 2), time.GatherMs) : Timetable.Never;
            Close();
            _heardDbm = UnknownDbm;
            _isScanning = true;
            _watcher!.Start();
        }

        NextMs = _isScanning && _heardDbm != UnknownDbm ? 0 : _scanMs;
    }

    private void OnAdvertisement(BluetoothLEAdvertisementWatcher sender, BluetoothLEAdvertisementReceivedEventArgs heard)
    {
        if (Hardware.BeaconAddress != 0
            ? heard.BluetoothAddress == (ulong)Hardware.BeaconAddress
            : BeaconTag.IsIn(heard.Advertisement, Hardware.BeaconTag))
        {
            _heardDbm = heard.RawSignalStrengthInDBm;
            Hurry();
        }
    }
}
