using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>One board's hardware, and when its driver gives a reading.</summary>
/// <param name="Hardware">The board's section of the configuration.</param>
/// <param name="LeadMs">The <see cref="SensorConfig.LeadMs"/> that its driver needs.</param>
/// <param name="LateMs">Its <see cref="SensorConfig.LateMs"/>.</param>
internal sealed record BoardPlan(HardwareConfig Hardware, int LeadMs, int LateMs)
{
    // The firmware reads a detector this long before the end of a step.
    private const int DetectorMs = 5;

    // A scan waits for half of the usual 100 ms between two advertisements.
    private const int ScanMs = 50;

    public IReadOnlyList<Wire> Wires { get; init; } = [];

    /// <summary>For a driver that runs by itself, how far into each step it reads. Null for one that reads on request.</summary>
    public int? ReadsAtMs(Timetable time) => LeadMs < time.StepMs ? null
        : Hardware.Driver == SensorDriver.BleRss ? Math.Min(time.GatherMs + ScanMs, time.StepMs - 1)
        : time.StepMs - DetectorMs;

    /// <summary>
    /// The time from a request to its reading. A sonar knows that its echo has ended when the longest would have.
    /// </summary>
    public double DelayMs(double reading) => LeadMs == 0 ? 0 : Hardware.Driver switch
    {
        SensorDriver.HcSr04 => PingSchedule.EchoMs(
            Math.Min(reading, Hardware.MaxRangeMm / 1000.0) + (Hardware.MaxRangeMm / 1000.0), Hardware.AirDeciC / 10.0),
        SensorDriver.AdcSound or SensorDriver.AdcLevel => Hardware.SampleMs,
        _ => 0,
    };
}
