using System;
using nanoFramework.Hardware.Esp32;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Sleeps, keeping the RAM, between the windows in which the timetable has a mote measure, report or listen.</summary>
internal sealed class LightSleep
{
    // A shorter sleep would save less than entering and leaving it costs.
    private const int ShortestMs = 20;
    private const int WakeEarlyMs = 3;

    private readonly Board _board;
    private readonly Device[] _devices;
    private bool _hasComplained;

    public LightSleep(Board board, Device[] devices)
    {
        _board = board;
        _devices = devices;
    }

    /// <summary>False if the board must, or could only, stay awake.</summary>
    public bool TrySleep(long spanMs)
    {
        bool allowed = spanMs >= ShortestMs;
        for (int i = 0; allowed && i < _devices.Length; i++)
        {
            allowed = _devices[i].AllowsSleep;
        }

        if (!allowed || !TryEnter(spanMs - WakeEarlyMs))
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
        try
        {
            if (Sleep.EnableWakeupByTimer(new TimeSpan(spanMs * TimeSpan.TicksPerMillisecond)) == EspNativeError.OK
                && (!hardware.WakesOnPin || EnablePin(hardware) == EspNativeError.OK)
                && Sleep.StartLightSleep() == EspNativeError.OK)
            {
                return true;
            }
        }
        catch (NotSupportedException)
        {
            // The chip cannot wake on a pin.
        }

        if (!_hasComplained)
        {
            _hasComplained = true;
            _board.Say("the chip refused to sleep, or to wake on the sensor's pin. The mote stays awake.");
        }

        return false;
    }

    private static EspNativeError EnablePin(HardwareConfig hardware) =>
        Sleep.EnableWakeupByPin((Sleep.WakeupGpioPin)(1L << hardware.InputPin), hardware.IsActiveLow ? 0 : 1);
}
