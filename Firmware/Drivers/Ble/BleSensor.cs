using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// The strength of one tag's BLE advertisements. A <see cref="BleScan"/> reports it only once, so there is one scan and one
/// reading a step. It starts when the step's reports are out.
/// </summary>
internal sealed class BleSensor : Sensor
{
    private const int Nothing = BleScan.UnknownDbm;

    private readonly BleScan _scan;
    private long _scanMs = Timetable.Never;

    // The event thread sets this.
    private int _heardDbm = Nothing;

    private BleSensor(Board board)
        : base(board)
    {
        _scan = new BleScan(board.Runtime, Hear);
    }

    public override bool AllowsSleep => !_scan.IsOn;

    /// <inheritdoc cref="SensorMaker"/>
    public static Sensor? Create(Board board) => board.Hardware.Driver == SensorDriver.BleRss ? new BleSensor(board) : null;

    public override void Close() => _scan.Stop();

    protected override void Open() => _scan.Open();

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
        else if (_scan.IsOn && _heardDbm != Nothing)
        {
            Offer(Hardware.Counts(1000L * _heardDbm));
            Close();
        }
        else if (nowMs >= _scanMs)
        {
            _scanMs = RunsByItself ? Board.NextInStep(nowMs + (time.StepMs / 2), time.GatherMs) : Timetable.Never;
            Close();
            _heardDbm = Nothing;
            _scan.Start();
        }

        NextMs = _scan.IsOn && _heardDbm != Nothing ? 0 : _scanMs;
    }

    private void Hear(BluetoothLEAdvertisementReceivedEventArgs heard, int dbm)
    {
        if (Hardware.TagAddress != 0
            ? heard.BluetoothAddress == (ulong)Hardware.TagAddress
            : AdvertisedId.IsIn(heard.Advertisement, Hardware.TagId))
        {
            _heardDbm = dbm;
            Hurry();
        }
    }
}
