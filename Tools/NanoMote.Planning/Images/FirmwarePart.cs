using static NanoMote.Planning.DevicePackage;

namespace NanoMote.Planning;

/// <summary>A folder of sources under Firmware, which a program compiles whole or not at all.</summary>
/// <param name="Folder">Its path from Firmware.</param>
/// <param name="HeapBytes">Its share of the program's tables, and its adapters, threads and call stacks once they run.</param>
/// <param name="Packages">Those that it calls.</param>
internal sealed record FirmwarePart(string Folder, int HeapBytes, params DevicePackage[] Packages)
{
    public static readonly FirmwarePart Core = new("Core", 6000, Esp32, Native, FileSystem, Cryptography, Text);
    public static readonly FirmwarePart Sensor = new("Sensor", 0);
    public static readonly FirmwarePart Beacon = new("Beacon", 0);
    public static readonly FirmwarePart Leader = new("Leader", 3000, Ports);
    public static readonly FirmwarePart Locator = new("Locator", 1000);
    public static readonly FirmwarePart Wired = new("Wired", 1000, Gpio, Adc, Rmt);
    public static readonly FirmwarePart Ble = new("Ble", 2500, Bluetooth);
    public static readonly FirmwarePart EspNow = new("EspNow", 1000, DevicePackage.EspNow);
    public static readonly FirmwarePart Udp = new("Udp", 500);
    public static readonly FirmwarePart Wifi = new("Wifi", 1000, DevicePackage.Wifi, Sntp);
}
