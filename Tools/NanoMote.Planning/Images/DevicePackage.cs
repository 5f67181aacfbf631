using NanoMote.Numerics;

namespace NanoMote.Planning;

/// <summary>One of nanoFramework's library packages, at the version that goes on a board.</summary>
/// <param name="Name">Its id, less "nanoFramework.".</param>
/// <param name="Version">Null if it is resolved from the user's feed.</param>
/// <param name="Assembly">The name of the .dll and .pe files in its lib folder.</param>
/// <param name="HeapBytes">The tables that a 32-bit nanoCLR allocates to load it, as that reports them.</param>
/// <param name="Needs">The packages that its assembly refers to, other than the core library.</param>
internal sealed record DevicePackage(string Name, string? Version, string Assembly, int HeapBytes, params DevicePackage[] Needs)
{
    public static readonly DevicePackage CoreLibrary = new("CoreLibrary", VersionInShared("mscorlib"), "mscorlib", 4056);

    public static readonly DevicePackage Events = new("Runtime.Events", "1.11.39", "nanoFramework.Runtime.Events", 600);
    public static readonly DevicePackage Native = new("Runtime.Native", "1.7.11", "nanoFramework.Runtime.Native", 420);
    public static readonly DevicePackage Math = new("System.Math", "1.5.116", "System.Math", 288);
    public static readonly DevicePackage Text = new("System.Text", "1.3.42", "nanoFramework.System.Text", 636);
    public static readonly DevicePackage Threading = new("System.Threading", "1.1.52", "System.Threading", 612);
    public static readonly DevicePackage Streams = new("System.IO.Streams", "1.1.96", "System.IO.Streams", 888, Text);
    public static readonly DevicePackage Ports = new("System.IO.Ports", "1.1.139", "System.IO.Ports", 840, Events, Streams);
    public static readonly DevicePackage Net = new("System.Net", "1.11.60", "System.Net", 2496, Events, Threading, Streams);
    public static readonly DevicePackage Wifi = new("System.Device.Wifi", "1.5.150", "System.Device.Wifi", 1116, Net);
    public static readonly DevicePackage Sntp = new("Networking.Sntp", "1.6.42", "nanoFramework.Networking.Sntp", 192);
    public static readonly DevicePackage Gpio = new("System.Device.Gpio", "1.1.64", "System.Device.Gpio", 816, Events);
    public static readonly DevicePackage Adc = new("System.Device.Adc", "1.1.24", "System.Device.Adc", 360);
    public static readonly DevicePackage Esp32 = new("Hardware.Esp32", "1.6.42", "nanoFramework.Hardware.Esp32", 1548, Events);
    public static readonly DevicePackage EspNow = new("EspNow", null, "nanoFramework.EspNow", 600, Events);

    public static readonly DevicePackage Rmt =
        new("Hardware.Esp32.Rmt", "3.0.1", "nanoFramework.Hardware.Esp32.Rmt", 936, Events);

    public static readonly DevicePackage FileSystem =
        new("System.IO.FileSystem", "1.1.94", "System.IO.FileSystem", 1944, Events, Streams);

    public static readonly DevicePackage Cryptography =
        new("System.Security.Cryptography", "1.0.43", "nanoFramework.System.Security.Cryptography", 384);

    public static readonly DevicePackage Collections =
        new("System.Collections", "1.5.75", "nanoFramework.System.Collections", 660);

    public static readonly DevicePackage Bluetooth =
        new("Device.Bluetooth", "1.1.123", "nanoFramework.Device.Bluetooth", 4944, Events, Native, Text, Collections);

    /// <summary>Only the on-device tests use it, so its heap is not forecast.</summary>
    public static readonly DevicePackage TestFramework = new("TestFramework", "3.0.80", "nanoFramework.TestFramework", 0);

    public string Id => $"nanoFramework.{Name}";

    /// <summary>The core library, the packages and all that they need, each after what it needs.</summary>
    public static IReadOnlyList<DevicePackage> WithNeeds(IEnumerable<DevicePackage> packages) =>
        [.. packages.SelectMany(package => WithNeeds(package.Needs).Append(package)).Prepend(CoreLibrary).Distinct()];

    private static string VersionInShared(string assembly) =>
        typeof(Fixed).Assembly.GetReferencedAssemblies().Single(name => name.Name == assembly).Version!.ToString(3);
}
