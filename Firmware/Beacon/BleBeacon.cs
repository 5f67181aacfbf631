using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Makes a spare board the target: it advertises its tag, and takes no part in the network.</summary>
internal sealed class BleBeacon : Device
{
    private const int CheckMs = 10_000;

    private BluetoothLEAdvertisementPublisher? _publisher;

    private BleBeacon(Board board)
        : base(board, "beacon")
    {
    }

    /// <summary>The <see cref="RoleMaker"/> of an image that is a sensor or a beacon, as it is configured.</summary>
    public static void OrSensor(Image image, Board board, MoteFile file, ConfigReader reader)
    {
        if (file.Role == MoteRole.Beacon)
        {
            board.Add(new BleBeacon(board));
        }
        else
        {
            SensorRole.Assemble(image, board, file, reader);
        }
    }

    public override void Close()
    {
        BluetoothLEAdvertisementPublisher? publisher = _publisher;
        _publisher = null;
        publisher?.Stop();
    }

    protected override void Open()
    {
        _publisher = new BluetoothLEAdvertisementPublisher();
        _publisher.Advertisement.ManufacturerData.Add(BeaconTag.Write(Board.Hardware.BeaconTag));
        _publisher.Start();
    }

    /// <summary>A start that fails throws nothing, and leaves the status at "waiting".</summary>
    protected override void Poll(long nowMs)
    {
        NextMs = nowMs + CheckMs;
        if (_publisher!.Status != BluetoothLEAdvertisementPublisherStatus.Started)
        {
            Fail("it is not advertising.");
        }
    }
}
