using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// How a beacon names itself: four bytes of manufacturer data, under the company number that is kept for tests.
/// </summary>
internal static class BeaconTag
{
    private const ushort Company = 0xFFFF;
    private const int Bytes = 4;

    public static BluetoothLEManufacturerData Write(int tag)
    {
        byte[] bytes = new byte[Bytes];
        BigEndian.Write(bytes, 0, tag);
        return new BluetoothLEManufacturerData(Company, new Buffer(bytes));
    }

    public static bool IsIn(BluetoothLEAdvertisement advertisement, int tag) =>
        TryRead(advertisement, out int found) && found == tag;

    public static bool TryRead(BluetoothLEAdvertisement advertisement, out int tag)
    {
        tag = 0;
        foreach (BluetoothLEManufacturerData data in advertisement.ManufacturerData)
        {
            if (data.CompanyId == Company && data.Data.Length == Bytes)
            {
                byte[] bytes = new byte[Bytes];
                DataReader.FromBuffer(data.Data).ReadBytes(bytes);
                tag = BigEndian.Read(bytes, 0);
                return true;
            }
        }

        return false;
    }
}
