using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// How a tag or a locating mote names itself: four bytes of manufacturer data, under the company number that is kept for tests.
/// </summary>
internal static class AdvertisedId
{
    private const ushort Company = 0xFFFF;
    private const int Bytes = 4;

    public static BluetoothLEManufacturerData Write(int id)
    {
        byte[] bytes = new byte[Bytes];
        BigEndian.Write(bytes, 0, id);
        return new BluetoothLEManufacturerData(Company, new Buffer(bytes));
    }

    public static bool IsIn(BluetoothLEAdvertisement advertisement, int id) =>
        TryRead(advertisement, out int found) && found == id;

    public static bool TryRead(BluetoothLEAdvertisement advertisement, out int id)
    {
        id = 0;
        foreach (BluetoothLEManufacturerData data in advertisement.ManufacturerData)
        {
            if (data.CompanyId == Company && data.Data.Length == Bytes)
            {
                byte[] bytes = new byte[Bytes];
                DataReader.FromBuffer(data.Data).ReadBytes(bytes);
                id = BigEndian.Read(bytes, 0);
                return true;
            }
        }

        return false;
    }
}
