using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Motes;
using NanoMote.Numerics;
using NanoMote.SelfLocalization;

namespace NanoMote.Firmware;

/// <summary>
/// Measures links by the strength of BLE advertisements, whose id is the network's number and the mote's address. A scan
/// reports each device once and owns the Bluetooth stack, so in each interval a mote scans or advertises, at random.
/// </summary>
internal sealed class BleLinks : Device, ILinkMeter
{
    private const int IntervalMs = 600;
    private const int Capacity = 64;

    private readonly SeededRandom _random;
    private readonly int _network;
    private readonly BleScan _scan;
    private readonly BleAdvert _advert;

    // The event thread adds an address and a strength, and the main thread takes them.
    private readonly int[] _heard = new int[Capacity];
    private int _added;
    private int _taken;

    private bool _isMeasuring;

    public BleLinks(Board board)
        : base(board, "links")
    {
        _network = board.Config!.Network;
        _random = new SeededRandom(board.Config.Address);
        _scan = new BleScan(board.Runtime, Hear);
        _advert = new BleAdvert((_network << 16) | board.Config.Address);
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
        _advert.Stop();
        _scan.Stop();
    }

    protected override void Open() => _scan.Open();

    protected override void Poll(long nowMs)
    {
        Close();
        if (!_isMeasuring)
        {
            return;
        }

        NextMs = nowMs + IntervalMs;
        if (_random.Next() < 0)
        {
            _scan.Start();
        }
        else
        {
            _advert.Start();
        }
    }

    private void Hear(BluetoothLEAdvertisementReceivedEventArgs heard, int dbm)
    {
        if (AdvertisedId.TryRead(heard.Advertisement, out int id) && ((id >> 16) & 0xFFFF) == _network
            && _added - _taken < Capacity)
        {
            _heard[_added % Capacity] = ((id & 0xFFFF) << 8) | ((dbm + 128) & 255);
            _added++;
            Board.Runtime.Signal();
        }
    }
}
