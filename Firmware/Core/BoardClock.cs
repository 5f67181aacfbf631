using nanoFramework.Hardware.Esp32;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>The ESP32's microsecond timer, which counts from the boot, runs on in light sleep and is not moved by SNTP.</summary>
internal sealed class BoardClock : IClock
{
    /// <summary>When the mote wants its timer.</summary>
    public long AlarmMs = Timetable.Never;

    // The timer is unsigned, and on the nanoCLR only a store to a field clears that mark.
    private long _us;

    public long NowUs()
    {
        _us = (long)HighResTimer.GetCurrent();
        return _us;
    }

    /// <summary>Every pass of the main loop calls this several times, so it saves the call to <see cref="NowUs"/>.</summary>
    public long NowMs()
    {
        _us = (long)HighResTimer.GetCurrent();
        return _us / 1000;
    }

    public void WakeAt(long timeMs) => AlarmMs = timeMs;
}
