using NanoMote.Conformance;
using NanoMote.Estimation;
using NanoMote.Il.Heap;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>
/// The images of Firmware/Check. The conformance cases refer to every mote assembly, which would fill a heap that BLE has
/// halved, so they have an image of their own. The other checks have one for each radio, since a runtime may lack ESP-NOW.
/// </summary>
internal static class CheckPrograms
{
    private static readonly FirmwarePart _pins = new("Check/Pins", 0);
    private static readonly FirmwarePart _digests = new("Check/Digests", 0, DevicePackage.Native);

    // The 6,300 bytes are the whole program's own tables, thread and call stack when it measures the free heap. They were
    // measured on a 32-bit nanoCLR with a heap of known size.
    private static readonly FirmwarePart _board = new("Check/Board", 6300, DevicePackage.Math);

    public static DeviceProgram EspNow { get; } = Create("Check", FirmwarePart.EspNow);

    public static DeviceProgram Udp { get; } = Create("CheckUdp", FirmwarePart.Udp, FirmwarePart.Wifi);

    public static DeviceProgram Digests { get; } =
        new("CheckDigests", "NanoMote.CheckDigests", [new("Images/CheckDigests", 0), _pins, _digests], [typeof(Suite)]);

    public static IEnumerable<DeviceProgram> All => [EspNow, Udp, Digests];

    /// <summary>What the on-device tests share with these programs.</summary>
    public static IEnumerable<FirmwarePart> Parts => [_pins, _digests, _board];

    /// <summary>The one that has the radio of a mote's program; ESP-NOW if there is no mote.</summary>
    public static DeviceProgram For(DeviceProgram? mote) => mote?.Parts.Contains(FirmwarePart.Udp) == true ? Udp : EspNow;

    /// <summary>
    /// An estimate of the heap that the program holds when it measures what is free. The runtime does not tell the heap's size,
    /// so that is the sum of the two.
    /// </summary>
    public static int ResidentBytes(DeviceProgram program) =>
        program.Assemblies.Sum(AssemblyRam.Of) + HeapSize.StaticBytesOf(program.Assemblies)
        + program.Packages.Sum(package => package.HeapBytes) + _board.HeapBytes;

    private static DeviceProgram Create(string name, params FirmwarePart[] radio) => new(
        name, $"NanoMote.{name}",
        [
            new($"Images/{name}", 0), FirmwarePart.Core, FirmwarePart.Wired, .. radio,
            new("Conformance/Cases/Tracks", 0), _pins, _board,
        ],
        [typeof(Mote), typeof(Tracker)]);
}
