using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;

namespace NanoMote.Firmware;

/// <summary>Takes an advertisement and its strength, on the event thread.</summary>
internal delegate void Hearer(BluetoothLEAdvertisementReceivedEventArgs heard, int dbm);

/// <summary>
/// A passive scan for advertisements. The firmware's scan reports each device once only, and stopping it shuts the Bluetooth
/// stack down.
/// </summary>
internal sealed class BleScan
{
    /// <summary>What a controller reports when it could not measure. No <see cref="Hearer"/> is given it.</summary>
    public const int UnknownDbm = 127;

    public bool IsOn;

    private readonly Hearer _hear;
    private BluetoothLEAdvertisementWatcher? _watcher;

    public BleScan(Hearer hear)
    {
        _hear = hear;
    }

    public void Open()
    {
        // Each watcher starts a timer that nothing stops, so there is only ever one.
        if (_watcher == null)
        {
            _watcher = new BluetoothLEAdvertisementWatcher { ScanningMode = BluetoothLEScanningMode.Passive };
            _watcher.Received += OnAdvertisement;
        }
    }

    public void Start()
    {
        IsOn = true;
        _watcher!.Start();
    }

    public void Stop()
    {
        if (IsOn)
        {
            IsOn = false;
            _watcher!.Stop();
        }
    }

    private void OnAdvertisement(BluetoothLEAdvertisementWatcher sender, BluetoothLEAdvertisementReceivedEventArgs heard)
    {
        int dbm = heard.RawSignalStrengthInDBm;
        if (dbm != UnknownDbm)
        {
            _hear(heard, dbm);
        }
    }
}
