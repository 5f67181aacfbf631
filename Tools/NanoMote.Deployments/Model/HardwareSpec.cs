namespace NanoMote.Deployments;

/// <summary>What only real boards need. Pins are GPIO numbers, and default to the board profile's.</summary>
internal sealed record HardwareSpec
{
    /// <summary>The rate of the runtime's console and of nanoff, which the usb uplink keeps.</summary>
    public const int UsbBaud = 921_600;

    public const int DefaultSerialBaud = 115_200;
    public const int MaxPin = 63;

    /// <summary>The nanoFramework image for every board; by default the board profile's.</summary>
    public string? NanoffTarget { get; init; }

    [OneOf("esp-now", "udp"), Sets("HardwareConfig.Radio")]
    public string Radio { get; init; } = "esp-now";

    /// <summary>The Wi-Fi channel. An access point that any mote joins must be on it.</summary>
    [Within(1, 13), Sets("HardwareConfig.Channel")]
    public int Channel { get; init; } = 1;

    /// <summary>The port of the udp radio.</summary>
    [Within(1, 65535), Sets("HardwareConfig.RadioPort")]
    public int RadioPort { get; init; } = 47800;

    /// <summary>The access point for UDP and SNTP. Its password is given to nanomote provision, never here.</summary>
    public string? WifiSsid { get; init; }

    /// <summary>How a sensor mote waits. Only detectors sleep deeply, and leaders never sleep.</summary>
    [OneOf("none", "light", "deep")]
    public string Sleep { get; init; } = "none";

    /// <summary>The air's temperature in degrees Celsius, for the speed of sound.</summary>
    [Within(-40, 85)]
    public double AirC { get; init; } = 20;

    /// <summary>The time between the pings of two ultrasonic sensors that can hear each other.</summary>
    [Within(0.02, 1)]
    public double? PingSlotS { get; init; }

    /// <summary>Ultrasonic sensors further apart than this may ping together; by default twice their range.</summary>
    [Within(0)]
    public double? EarshotM { get; init; }

    /// <summary>The BLE address of the target's tag; by default a spare board is provisioned as one.</summary>
    public string? BeaconAddress { get; init; }

    /// <summary>How the gateway reaches the computer; by default usb, or serial if its pins or its rate are given.</summary>
    [OneOf("usb", "serial", "udp")]
    public string? Uplink { get; init; }

    [Within(0, MaxPin)]
    public int? UplinkTxPin { get; init; }

    [Within(0, MaxPin)]
    public int? UplinkRxPin { get; init; }

    [Within(1200, 5_000_000)]
    public int? UplinkBaud { get; init; }

    /// <summary>The computer's name or IPv4 address, for the udp uplink.</summary>
    public string? UplinkHost { get; init; }

    [Within(1, 65535)]
    public int UplinkPort { get; init; } = 47801;

    /// <summary>Where the gateway gets the time of day; by default nowhere.</summary>
    public string? SntpServer { get; init; }

    /// <summary>The drivers, by the name of their sensor model.</summary>
    public IReadOnlyDictionary<string, DriverSpec>? Drivers { get; init; }

    public string ChosenUplink() => Uplink ?? (DescribesSerial() ? "serial" : "usb");

    /// <summary>One of <see cref="DriverSpec.KindsFor"/> the model of a name.</summary>
    public string DriverKind(string name, SensorModelSpec model) =>
        Drivers?.GetValueOrDefault(name)?.Kind ?? DriverSpec.KindsFor(model)[0];

    public bool DescribesSerial() => (UplinkTxPin ?? UplinkRxPin ?? UplinkBaud) is not null;
}

/// <summary>How the sensors of one model are wired and read.</summary>
internal sealed record DriverSpec
{
    /// <summary>By default hc-sr04 for range, edge for binary, adc-sound for amplitude and ble-rss for rss.</summary>
    public string? Kind { get; init; }

    /// <summary>The pin that takes the sensor's output.</summary>
    [Within(0, HardwareSpec.MaxPin)]
    public int? Pin { get; init; }

    [Within(0, HardwareSpec.MaxPin)]
    public int? TriggerPin { get; init; }

    /// <summary>Whether a detector's line is low when it detects.</summary>
    public bool ActiveLow { get; init; }

    /// <summary>The time between two polls, or for which the ADC is sampled; by default 0.05, or half a step if less.</summary>
    public double? SampleS { get; init; }

    /// <summary>The reading when the ADC gives 0.</summary>
    [Within(-1e6, 1e6)]
    public double AdcOffset { get; init; }

    /// <summary>What one count of the ADC adds to the reading.</summary>
    [Within(-500, 500)]
    public double AdcStep { get; init; } = 1;

    /// <summary>The drivers that can give a model's readings, the default first.</summary>
    public static IReadOnlyList<string> KindsFor(SensorModelSpec model) => model switch
    {
        RangeSpec => ["hc-sr04", "adc-level"],
        RssSpec => ["ble-rss", "adc-level"],
        AmplitudeSpec => ["adc-sound", "adc-level"],
        BinarySpec => ["edge", "polled"],
        _ => ["adc-level"],
    };
}
