using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;

namespace NanoMote.Firmware;

/// <summary>Advertises an <see cref="AdvertisedId"/>.</summary>
internal sealed class BleAdvert(int id)
{
    private readonly int _id = id;
    private BluetoothLEAdvertisementPublisher? _publisher;

    /// <summary>A start that fails throws nothing, and leaves the status at "waiting".</summary>
    public bool IsOn => _publisher != null && _publisher.Status == BluetoothLEAdvertisementPublisherStatus.Started;

    public void Start()
    {
        _publisher = new BluetoothLEAdvertisementPublisher();
        _publisher.Advertisement.ManufacturerData.Add(AdvertisedId.Write(_id));
        _publisher.Start();
    }

    /// <summary>The publisher leaves the stack running as a server, and a scan would then throw.</summary>
    public void Stop()
    {
        BluetoothLEAdvertisementPublisher? publisher = _publisher;
        _publisher = null;
        if (publisher != null)
        {
            publisher.Stop();
            BluetoothLEServer.Instance.Stop();
        }
    }
}
