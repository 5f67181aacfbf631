using nanoFramework.Hardware.Esp32;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Sleeps, keeping the RAM, between the windows in which the timetable has a mote measure, report or listen.</summary>
internal sealed class LightSleep(Board board, Device[] devices)
{
    private readonly Board _board = board;
    private readonly Device[] _devices = devices;
    private bool _hasComplained;

    /// <summary>False if the board must, or could only, stay awake.</summary>
    public bool TrySleep(long spanMs)
    {
        bool allowed = spanMs >= LightSleepRule.ShortestMs;
        for (int i = 0; allowed && i < _devices.Length; i++)
        {
            allowed = _devices[i].AllowsSleep;
        }

        if (!allowed || !TryEnter(spanMs - LightSleepRule.WakeEarlyMs))
        {
            return false;
        }

        bool byPin = Sleep.GetWakeupCause() == Sleep.WakeupCause.Ext0;
        for (int i = 0; i < _devices.Length; i++)
        {
            _devices[i].Wake(byPin);
        }

        return true;
    }

    private bool TryEnter(long spanMs)
    {
        HardwareConfig hardware = _board.Hardware;
        if (DeepSleep.TryArmTimer(spanMs) && (!hardware.WakesOnPin || DeepSleep.TryArmPin(hardware, true))
            && Sleep.StartLightSleep() == EspNativeError.OK)
        {
            return true;
        }

        if (!_hasComplained)
        {
            _hasComplained = true;
            _board.Say("the chip refused to sleep, or to wake on the sensor's pin. The mote stays awake.");
        }

        return false;
    }
}
