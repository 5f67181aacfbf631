using NanoMote.Coding;

namespace NanoMote.Motes;

internal enum RadioKind
{
    EspNow,
    Udp,
}

internal enum SensorDriver
{
    None,
    HcSr04,

    /// <summary>A PIR or threshold output, by interrupt.</summary>
    BinaryEdge,
    BinaryPolled,

    /// <summary>The root mean square of the ADC's samples about their mean.</summary>
    AdcSound,

    /// <summary>The mean of the ADC's samples.</summary>
    AdcLevel,
    BleRss,
}

internal enum SleepKind
{
    None,
    Light,

    /// <summary>Only for a <see cref="SensorDriver.BinaryEdge"/> whose pin wakes the chip.</summary>
    Deep,
}

/// <summary>How a gateway reaches the computer.</summary>
internal enum UplinkKind
{
    None,
    Serial,
    Udp,

    /// <summary>Like <see cref="Serial"/>, on the pins of the board's USB serial bridge, which nanoff needs too.</summary>
    Usb,
}

/// <summary>What the firmware is told of its board. Texts are UTF-8, and empty when not given. Pins are GPIO numbers.</summary>
internal sealed class HardwareConfig
{
    public const int NoPin = -1;
    public const int MaxPin = 63;

    public RadioKind Radio;

    /// <summary>The Wi-Fi channel of the whole network. An access point that a mote joins must be on it.</summary>
    public int Channel = 1;

    /// <summary>The port of <see cref="RadioKind.Udp"/>.</summary>
    public int RadioPort = 1;

    /// <summary>Empty on a mote that joins no access point.</summary>
    public byte[] WifiSsid = new byte[0];

    public byte[] WifiPassword = new byte[0];

    public SensorDriver Driver;

    /// <summary>The sensor's output: the echo, the detector's line or the analogue level.</summary>
    public int InputPin = NoPin;

    public int TriggerPin = NoPin;

    /// <summary>nanoFramework's channel for <see cref="InputPin"/>, or -1.</summary>
    public int AdcChannel = -1;

    /// <summary>Whether a detector's line is low when it detects.</summary>
    public bool IsActiveLow;

    /// <summary>The time between two polls of a detector, or for which the ADC is sampled.</summary>
    public int SampleMs = 1;

    /// <summary>The reading, in thousandths of its unit, when the ADC gives 0.</summary>
    public int AdcOffsetMilli;

    /// <summary>What one count of the ADC adds to the reading, in millionths of its unit.</summary>
    public int AdcStepMicro;

    /// <summary>A thousandth of the reading's unit is this many counts, over 2 to the <see cref="CountsShift"/>.</summary>
    public int CountsFactor = 1;

    public int CountsShift;

    /// <summary>The air's temperature in tenths of a degree Celsius, for the speed of sound.</summary>
    public int AirDeciC;

    /// <summary>An echo from further than this is no echo.</summary>
    public int MaxRangeMm;

    /// <summary>
    /// The ultrasonic slot, counted back from the end of a step. <see cref="SensorConfig.LeadMs"/> is its start, so the driver
    /// pings as soon as it is asked to measure.
    /// </summary>
    public int PingSlot;

    public int PingSlotMs;

    /// <summary>The 48-bit BLE address to listen for, first byte highest; 0 to listen for <see cref="BeaconTag"/>.</summary>
    public long BeaconAddress;

    /// <summary>The number by which a <see cref="MoteRole.Beacon"/> is known, and which it advertises.</summary>
    public int BeaconTag;

    public SleepKind Sleep;

    /// <summary>Whether <see cref="InputPin"/> ends a sleep.</summary>
    public bool WakesOnPin;

    public UplinkKind Uplink;
    public int UplinkTxPin = NoPin;
    public int UplinkRxPin = NoPin;
    public int UplinkBaud = 115200;
    public byte[] UplinkHost = new byte[0];
    public int UplinkPort = 1;

    /// <summary>Only a gateway has one.</summary>
    public byte[] SntpServer = new byte[0];

    /// <summary>The sensor port's value for a reading in millimetres, thousandths of a dBm, or 1000 for a detection.</summary>
    public int Counts(long thousandths)
    {
        long held = thousandths > int.MaxValue ? int.MaxValue : thousandths < -int.MaxValue ? -int.MaxValue : thousandths;
        long counts = ((held * CountsFactor) + ((1L << CountsShift) >> 1)) >> CountsShift;
        return counts > Sample.MaxValue ? Sample.MaxValue : counts < -Sample.MaxValue ? -Sample.MaxValue : (int)counts;
    }

    /// <summary>The sensor port's value for a level or amplitude in thousandths of the ADC's counts.</summary>
    public int CountsOfAdc(int adcMilli) => Counts(AdcOffsetMilli + ((long)adcMilli * AdcStepMicro / 1_000_000));
}
