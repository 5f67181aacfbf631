using System.Collections.Concurrent;
using System.Reflection;
using NanoMote.Il.Heap;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.SelfLocalization;
using NanoMote.Swarm;

namespace NanoMote.Planning;

internal enum ImageRole
{
    /// <summary>With BLE it is also the tag's.</summary>
    Sensor,

    /// <summary>It is also the gateway's.</summary>
    Leader,
    Locator,
}

/// <summary>The choices that make a mote's firmware image. Two motes with equal choices share an image.</summary>
/// <param name="Role">The mote that it runs.</param>
/// <param name="HasBle">Whether it has BLE in place of the wired sensors' drivers.</param>
/// <param name="Radio">What carries its frames.</param>
/// <param name="ExtensionBits">Bit n is set if it carries the nth of <see cref="Choices.Extensions"/>.</param>
internal sealed record ImageSpec(ImageRole Role, bool HasBle, RadioKind Radio, int ExtensionBits = 0)
{
    // Arrays of 250 and 1,470 bytes, with their headers, in whole blocks of 12.
    private const int FrameBytes = 276;
    private const int ReadBufferBytes = 1500;

    /// <summary>
    /// A queue full of the longest frames, and the buffer that ESP-NOW's driver allocates for each read. That counts twice, since
    /// it needs its room in one piece, and the runtime cannot move its threads and call stacks to make it.
    /// </summary>
    private const int EspNowTransientBytes = (16 * FrameBytes) + (2 * ReadBufferBytes);

    private static readonly Type[] _extensions = [.. Choices.Extensions().Select(extension => extension.GetType())];
    private static readonly ConcurrentDictionary<ImageSpec, int> _heapBytes = new();

    /// <summary>Every image that has no extension.</summary>
    public static IReadOnlyList<ImageSpec> Plain { get; } =
    [
        .. from role in Enum.GetValues<ImageRole>()
           from hasBle in (bool[])[false, true]
           from radio in Enum.GetValues<RadioKind>()
           where role != ImageRole.Locator || (hasBle && radio == RadioKind.EspNow)
           select new ImageSpec(role, hasBle, radio),
    ];

    /// <summary>The name without extensions, such as LeaderUdp. A manifest and the board's messages use it.</summary>
    public string BaseName => $"{Role}{(HasBle ? "Ble" : "")}{(Radio == RadioKind.Udp ? "Udp" : "")}";

    /// <summary>Such as LeaderUdp-Fusion.</summary>
    public string Name => BaseName + string.Concat(Extensions.Select(type => "-" + type.Namespace!.Split('.')[^1]));

    public IEnumerable<Type> Extensions => _extensions.Where((_, bit) => ((ExtensionBits >> bit) & 1) != 0);

    /// <summary>A leader's image with every extension that runs on boards; any other image as it is.</summary>
    public ImageSpec WithAllExtensions =>
        Role == ImageRole.Leader ? this with { ExtensionBits = Bits(type => type != typeof(SwarmExtension)) } : this;

    public DeviceProgram Program => new(Name, $"NanoMote.{BaseName}", [.. Parts()], [MoteType, .. Extensions]);

    /// <summary>A bound on the runtime's tables for the firmware's own assembly. A test holds each image to it.</summary>
    public int ProgramTableBytes => Role == ImageRole.Leader ? 3100 : 2500;

    /// <summary>
    /// The heap that a board needs beside <see cref="HeapSize.TotalBytes"/> of its mote, and the sum must fit the board. It is
    /// the runtime's tables for every assembly, the mote's own too, so <see cref="HeapSize.AssemblyBytes"/> must not be added;
    /// the static objects of the libraries and the extensions; the adapters, threads and call stacks; the peak of packets; and
    /// room for fragmentation.
    /// </summary>
    public int HeapBytes => _heapBytes.GetOrAdd(this, image =>
    {
        DeviceProgram program = image.Program;
        IEnumerable<Assembly> extensions = program.Assemblies.Except(DeviceProgram.WithReferences(image.MoteType.Assembly));
        return image.ProgramTableBytes + program.Assemblies.Sum(AssemblyRam.Of) + HeapSize.StaticBytesOf(extensions)
            + program.Packages.Sum(package => package.HeapBytes) + program.Parts.Sum(part => part.HeapBytes)
            + image.TransientBytes;
    });

    /// <summary>
    /// UDP keeps its buffer, and its queue is outside this heap, so its share is all for fragmentation. A sensor found no room
    /// for a call's frame with 2,300 bytes above its peak, and a leader, whose frames are larger, with 4,900.
    /// </summary>
    private int TransientBytes => Radio == RadioKind.EspNow ? EspNowTransientBytes : Role == ImageRole.Leader ? 8192 : 4096;

    private Type MoteType => Role switch
    {
        ImageRole.Sensor => typeof(SensorMote),
        ImageRole.Leader => typeof(LeaderMote),
        _ => typeof(LocatorMote),
    };

    /// <summary>The image for a mote's configuration, with each extension without which that would be refused.</summary>
    public static ImageSpec Of(byte[] configuration, bool locates)
    {
        ConfigReader reader = new(configuration);
        MoteFile file = new(reader);
        HardwareConfig hardware = file.Hardware;
        bool hasBle = file.Role == MoteRole.Tag || hardware.Driver == SensorDriver.BleRss;
        return locates ? new(ImageRole.Locator, true, hardware.Radio)
            : !file.IsLeader ? new(ImageRole.Sensor, hasBle, hardware.Radio)
            : new(ImageRole.Leader, hasBle, hardware.Radio,
                IsRead(configuration, []) ? 0
                : Bits(type => !IsRead(configuration, [.. Choices.Extensions().Where(other => other.GetType() != type)])));
    }

    public override string ToString() => Name;

    private static int Bits(Func<Type, bool> isCarried) =>
        _extensions.Select((type, bit) => isCarried(type) ? 1 << bit : 0).Sum();

    private static bool IsRead(byte[] configuration, Extension[] extensions)
    {
        ConfigReader reader = new(configuration);
        _ = new LeaderFile(reader, new MoteFile(reader).Mote!, extensions);
        return reader.Fault == ConfigFault.None;
    }

    private IEnumerable<FirmwarePart> Parts()
    {
        yield return new($"Images/{BaseName}", 0);
        yield return FirmwarePart.Core;
        yield return Role switch
        {
            ImageRole.Sensor => FirmwarePart.Sensor,
            ImageRole.Leader => FirmwarePart.Leader,
            _ => FirmwarePart.Locator,
        };
        yield return Radio == RadioKind.Udp ? FirmwarePart.Udp : FirmwarePart.EspNow;
        yield return HasBle ? FirmwarePart.Ble : FirmwarePart.Wired;
        if (Role == ImageRole.Leader || Radio == RadioKind.Udp)
        {
            yield return FirmwarePart.Wifi;
        }

        if (Role == ImageRole.Sensor && HasBle)
        {
            yield return FirmwarePart.Tag;
        }
    }
}
