using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;

namespace NanoMote.Firmware;

/// <summary>Takes an advertisement and its strength, on the event thread.</summary>
internal delegate void AdvertisementHandler(BluetoothLEAdvertisementReceivedEventArgs heard, int dbm);

/// <summary>
/// A passive scan for advertisements. The firmware's scan reports each device once only, and stopping it shuts the Bluetooth
/// stack down.
/// </summary>
internal sealed class BleScan(IRuntime runtime, AdvertisementHandler hear)
{
    /// <summary>What a controller reports when it could not measure. The handler is never given it.</summary>
    public const int UnknownDbm = 127;

    // An advertisement passes from the stack's task to the event thread and on to the watcher's: a turn for each.
    private const int QuietTurns = 3;

    // Enough for a burst of 20 devices. A flood must not hold the loop up for longer than it would the stop.
    private const int MaxTurns = 64;

    public bool IsOn;

    private readonly AdvertisementHandler _hear = hear;
    private readonly IRuntime _runtime = runtime;
    private BluetoothLEAdvertisementWatcher? _watcher;

    // The event thread sets this to 0.
    private int _quietTurns;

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

    /// <summary>
    /// The stack's task waits up to 2 s for managed code to take each advertisement, and stopping waits for that task with
    /// the interpreter held. So those that are pending are let through first.
    /// </summary>
    public void Stop()
    {
        if (!IsOn)
        {
            return;
        }

        IsOn = false;
        _quietTurns = 0;
        for (int turn = 0; turn < MaxTurns && _quietTurns++ < QuietTurns; turn++)
        {
            _runtime.Yield();
        }

        _watcher!.Stop();
    }

    private void OnAdvertisement(BluetoothLEAdvertisementWatcher sender, BluetoothLEAdvertisementReceivedEventArgs heard)
    {
        _quietTurns = 0;
        int dbm = heard.RawSignalStrengthInDBm;
        if (dbm != UnknownDbm)
        {
            _hear(heard, dbm);
        }
    }
}
