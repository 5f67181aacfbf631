using NanoMote.Motes;

namespace NanoMote.Simulation;

/// <summary>
/// Adds up the light sleeps that the firmware would take: the waits that <see cref="LightSleepRule"/> allows, in which neither
/// the radio nor the sensor's driver is at work.
/// </summary>
internal sealed class LightSleepLog(HardwareConfig hardware, int stepMs)
{
    private const int SoundMmPerMs = 343;

    private long _awakeUntilUs;
    private bool _isMeasuring;

    public long AsleepUs { get; private set; }

    public long Sleeps { get; private set; }

    public void KeepAwake(long untilUs) => _awakeUntilUs = Math.Max(_awakeUntilUs, untilUs);

    /// <summary>Ends the present wait. A polled detector has cut it into pieces, and a scan has filled it.</summary>
    public void EndWait(long nowUs, bool couldSleep)
    {
        long waitUs = nowUs - _awakeUntilUs;
        KeepAwake(nowUs);
        if (!couldSleep || waitUs <= 0 || (_isMeasuring && hardware.Driver == SensorDriver.BleRss))
        {
            return;
        }

        long pieceUs = _isMeasuring && hardware.Driver == SensorDriver.BinaryPolled ? hardware.SampleMs * 1000L : waitUs;
        Add(pieceUs, waitUs / pieceUs);
        Add(waitUs % pieceUs, 1);
    }

    /// <summary>A sonar waits for its longest echo, and as long again to be sure that the echo has ended.</summary>
    public void NoteMeasuring(bool isMeasuring, long nowUs)
    {
        _isMeasuring = isMeasuring;
        KeepAwake(nowUs + (!isMeasuring ? 0 : hardware.Driver switch
        {
            SensorDriver.HcSr04 => 4000L * hardware.MaxRangeMm / SoundMmPerMs,
            SensorDriver.AdcSound or SensorDriver.AdcLevel => 1000L * hardware.SampleMs,
            _ => 0,
        }));
    }

    /// <summary>The pin wakes the chip by its level, so an active line keeps it awake until the next reading.</summary>
    public void NoteReading(double value, long nowUs) =>
        KeepAwake(hardware.WakesOnPin && value != 0 ? nowUs + (1000L * stepMs) : 0);

    private void Add(long waitUs, long count)
    {
        if (waitUs >= 1000 * LightSleepRule.ShortestMs)
        {
            AsleepUs += count * (waitUs - (1000 * LightSleepRule.WakeEarlyMs));
            Sleeps += count;
        }
    }
}
