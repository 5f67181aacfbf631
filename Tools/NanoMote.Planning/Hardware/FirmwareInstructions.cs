using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>
/// The IL instructions that a board executes beside its mote's: in the main loop, the adapters and nanoFramework's libraries.
/// Each figure includes the passes of the loop that its event causes. Native code, the garbage collector and the polling that
/// only fills a wait are not counted. docs/firmware.md has the method.
/// </summary>
/// <param name="Pass">A pass of the loop that only calls the mote's timer.</param>
/// <param name="Listen">A call that opens or closes a listening window.</param>
/// <param name="Ignored">A frame that arrives while the mote is awake and not listening. The driver reads it anyway.</param>
/// <param name="Received">A frame that is given to the mote, whomever it is addressed to.</param>
/// <param name="PerByte">Each byte of an ignored or received frame. Sending has no such part, as native code copies.</param>
/// <param name="Sent">A frame sent, without its authentication tag.</param>
/// <param name="Tag">Making or checking an authentication tag, of any length.</param>
/// <param name="Reading">A step in which the sensor measures. It is spread over the measurement, and delays no reading.</param>
/// <param name="Record">A write to the uplink, of any length.</param>
/// <param name="PerSecond">An idle second awake: the watchdog, and the polls of the radio and the uplink.</param>
internal sealed record FirmwareInstructions(
    int Pass, int Listen, int Ignored, int Received, int PerByte, int Sent, int Tag, int Reading, int Record, int PerSecond)
{
    private const int MaxUplinkPollMs = 250;

    /// <param name="hardware">The board's configuration.</param>
    /// <param name="stepMs">The length of a step.</param>
    /// <param name="microsecondsPerInstruction">The board's speed, since the ADC is sampled for a set time.</param>
    /// <param name="withLibraries">False leaves only the firmware's own, which the tests meter.</param>
    public static FirmwareInstructions Of(
        HardwareConfig hardware, int stepMs, double microsecondsPerInstruction, bool withLibraries = true)
    {
        int Both(int own, int libraries) => withLibraries ? own + libraries : own;

        FirmwareInstructions radio = hardware.Radio == RadioKind.EspNow
            ? new(
                Pass: Both(356, 12), Listen: 60, Ignored: Both(4, 206), Received: Both(446, 224), PerByte: Both(0, 13),
                Sent: Both(693, 175), Tag: Both(27, 4), Reading: 0, Record: 0, PerSecond: Both(442, 46))
            : new(
                Pass: Both(394, 12), Listen: Both(534, 21), Ignored: Both(456, 169), Received: Both(477, 169), PerByte: 0,
                Sent: Both(89, 19), Tag: Both(27, 4), Reading: 0, Record: 0, PerSecond: Both(4617, 210));
        (int record, int poll) = hardware.Uplink switch
        {
            UplinkKind.None => (0, 0),
            UplinkKind.Udp => (Both(115, 19), Both(543, 21)),
            _ => (88, Both(468, 12)),
        };
        return radio with
        {
            Reading = hardware.Driver switch
            {
                SensorDriver.None => 0,

                // For a target at 2 m. The driver polls for the echo every 2 ms, so each metre adds three passes.
                SensorDriver.HcSr04 => Both(3844, 265),
                SensorDriver.BinaryEdge => Both(598, 36),
                SensorDriver.BinaryPolled => (stepMs + hardware.SampleMs - 1) / hardware.SampleMs * Both(485, 36),

                // For one scan that hears the tag alone. Any other advertiser adds about 600.
                SensorDriver.BleRss => Both(1191, 750),
                _ => Both(1759, 300) + (int)(1000 * hardware.SampleMs / microsecondsPerInstruction),
            },
            Record = record,
            PerSecond = radio.PerSecond + (poll * 1000 / Math.Min(stepMs, MaxUplinkPollMs)),
        };
    }
}
