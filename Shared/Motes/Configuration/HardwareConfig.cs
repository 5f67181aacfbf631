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
    private const int MaxPin = 63;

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

    /// <summary>The 48-bit BLE address to listen for, first byte highest; 0 to listen for <see cref="TagId"/>.</summary>
    public long TagAddress;

    /// <summary>The number by which a <see cref="MoteRole.Tag"/> is known, and which it advertises.</summary>
    public int TagId;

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

    public void Visit(ConfigVisitor io)
    {
        Radio = (RadioKind)io.Choice((int)Radio, (int)RadioKind.Udp);
        Channel = io.Int(Channel, 1, 14);
        RadioPort = io.Int(RadioPort, 1, 65535);
        WifiSsid = io.Bytes(WifiSsid, 0, 32);
        WifiPassword = io.Bytes(WifiPassword, 0, 64);
        Sleep = (SleepKind)io.Choice((int)Sleep, (int)SleepKind.Deep);
        WakesOnPin = io.Flag(WakesOnPin);

        Driver = (SensorDriver)io.Choice((int)Driver, (int)SensorDriver.BleRss);
        InputPin = VisitPin(io, InputPin, Driver != SensorDriver.None && Driver != SensorDriver.BleRss);
        TriggerPin = VisitPin(io, TriggerPin, Driver == SensorDriver.HcSr04);
        AdcChannel = VisitPin(io, AdcChannel, Driver == SensorDriver.AdcSound || Driver == SensorDriver.AdcLevel);
        IsActiveLow = io.Flag(IsActiveLow);
        SampleMs = io.Int(SampleMs, 1, Timetable.MaxStepMs);
        AdcOffsetMilli = io.Int(AdcOffsetMilli, -int.MaxValue, int.MaxValue);
        AdcStepMicro = io.Int(AdcStepMicro, -int.MaxValue, int.MaxValue);
        CountsFactor = io.Int(CountsFactor, 1, 1 << 30);
        CountsShift = io.Int(CountsShift, 0, 61);
        AirDeciC = io.Int(AirDeciC, -500, 850);
        MaxRangeMm = io.Int(MaxRangeMm, 0, 100_000);
        PingSlot = io.Int(PingSlot, 0, MoteFile.MaxAddress);
        PingSlotMs = io.Int(PingSlotMs, 0, Timetable.MaxStepMs);
        TagAddress = io.Long(TagAddress, 0, (1L << 48) - 1);
        TagId = io.Int(TagId, 0, int.MaxValue);

        Uplink = (UplinkKind)io.Choice((int)Uplink, (int)UplinkKind.Usb);
        bool hasPins = Uplink is UplinkKind.Serial or UplinkKind.Usb;
        UplinkTxPin = VisitPin(io, UplinkTxPin, hasPins);
        UplinkRxPin = VisitPin(io, UplinkRxPin, hasPins);
        UplinkBaud = io.Int(UplinkBaud, 1200, 5_000_000);
        UplinkHost = io.Bytes(UplinkHost, Uplink == UplinkKind.Udp ? 1 : 0, 253);
        UplinkPort = io.Int(UplinkPort, 1, 65535);
        SntpServer = io.Bytes(SntpServer, 0, 253);
    }

    /// <summary>The sensor port's value for a reading in millimetres, thousandths of a dBm, or 1000 for a detection.</summary>
    public int Counts(long thousandths)
    {
        long held = thousandths > int.MaxValue ? int.MaxValue : thousandths < -int.MaxValue ? -int.MaxValue : thousandths;
        long counts = ((held * CountsFactor) + ((1L << CountsShift) >> 1)) >> CountsShift;
        return counts > Sample.MaxValue ? Sample.MaxValue : counts < -Sample.MaxValue ? -Sample.MaxValue : (int)counts;
    }

    /// <summary>The sensor port's value for a level or amplitude in thousandths of the ADC's counts.</summary>
    public int CountsOfAdc(int adcMilli) => Counts(AdcOffsetMilli + ((long)adcMilli * AdcStepMicro / 1_000_000));

    private static int VisitPin(ConfigVisitor io, int pin, bool isNeeded) => io.Int(pin, isNeeded ? 0 : NoPin, MaxPin);
}
