using static NanoMote.Planning.DevicePackage;

namespace NanoMote.Planning;

/// <summary>A folder of sources under Firmware, which a program compiles whole or not at all.</summary>
/// <param name="Folder">Its path from Firmware.</param>
/// <param name="HeapBytes">
/// What it adds at the most while it runs: its adapters, their libraries' objects, threads and call stacks. The figures share
/// out the peaks that were measured for whole images, as docs/images.md describes.
/// </param>
/// <param name="Packages">Those that it calls.</param>
internal sealed record FirmwarePart(string Folder, int HeapBytes, params DevicePackage[] Packages)
{
    public static readonly FirmwarePart Core = new("Core", 9700, Esp32, Native, FileSystem, Cryptography, Text);
    public static readonly FirmwarePart Sensor = new("Roles/Sensor", 0);
    public static readonly FirmwarePart Tag = new("Roles/Tag", 0);
    public static readonly FirmwarePart Leader = new("Roles/Leader", 1000, Ports);
    public static readonly FirmwarePart Locator = new("Roles/Locator", 2600);
    public static readonly FirmwarePart Wired = new("Drivers/Wired", 1000, Gpio, Adc, Rmt);
    public static readonly FirmwarePart Ble = new("Drivers/Ble", 3500, Bluetooth);
    public static readonly FirmwarePart EspNow = new("Drivers/EspNow", 1100, DevicePackage.EspNow);
    public static readonly FirmwarePart Udp = new("Drivers/Udp", 800);
    public static readonly FirmwarePart Wifi = new("Drivers/Wifi", 1000, DevicePackage.Wifi, Sntp);
}
