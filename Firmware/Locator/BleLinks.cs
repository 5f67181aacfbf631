using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Localization;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Firmware;

/// <summary>
/// Measures links by the strength of BLE advertisements, whose tag is the network's number and the mote's address. A scan
/// reports each device once and owns the Bluetooth stack, so each short spell is spent scanning or advertising, by lot.
/// </summary>
internal sealed class BleLinks : Device, ILinkMeter
{
    private const int SpellMs = 600;
    private const int Capacity = 64;

    // What a controller reports when it could not measure.
    private const int UnknownDbm = 127;

    private readonly SeededRandom _lots;
    private readonly int _network;
    private readonly int _address;

    // The event thread adds an address and a strength, and the main thread takes them.
    private readonly int[] _heard = new int[Capacity];
    private int _added;
    private int _taken;

    private BluetoothLEAdvertisementWatcher? _watcher;
    private BluetoothLEAdvertisementPublisher? _publisher;
    private bool _isMeasuring;
    private bool _isScanning;

    public BleLinks(Board board)
        : base(board, "links")
    {
        _network = board.Config!.Network;
        _address = board.Config.Address;
        _lots = new SeededRandom(_address);
    }

    public void MeasureLinks(bool measuring)
    {
        _isMeasuring = measuring;
        Hurry();
    }

    public override void Deliver(Mote mote)
    {
        for (; _taken != _added; _taken++)
        {
            int entry = _heard[_taken % Capacity];
            ((LocatorMote)mote).OnLink(entry >> 8, ((entry & 255) - 128) << 8);
        }
    }

    public override void Close()
    {
        BluetoothLEAdvertisementPublisher? publisher = _publisher;
        _publisher = null;
        publisher?.Stop();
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
        Close();
        if (!_isMeasuring)
        {
            return;
        }

        NextMs = nowMs + SpellMs;
        if (_lots.Next() < 0)
        {
            _isScanning = true;
            _watcher!.Start();
        }
        else
        {
            _publisher = new BluetoothLEAdvertisementPublisher();
            _publisher.Advertisement.ManufacturerData.Add(BeaconTag.Write((_network << 16) | _address));
            _publisher.Start();
        }
    }

    private void OnAdvertisement(BluetoothLEAdvertisementWatcher sender, BluetoothLEAdvertisementReceivedEventArgs heard)
    {
        int dbm = heard.RawSignalStrengthInDBm;
        if (BeaconTag.TryRead(heard.Advertisement, out int tag) && ((tag >> 16) & 0xFFFF) == _network && dbm != UnknownDbm
            && _added - _taken < Capacity)
        {
            _heard[_added % Capacity] = ((tag & 0xFFFF) << 8) | ((dbm + 128) & 255);
            _added++;
            Board.Runtime.Signal();
        }
    }
}
