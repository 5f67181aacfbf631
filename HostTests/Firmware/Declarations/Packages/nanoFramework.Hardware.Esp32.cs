using System;
using NanoMote.Declarations;

namespace nanoFramework.Hardware.Esp32;

internal enum EspNativeError { OK = 0, INVALID_STATE = 0x103 }

internal enum DeviceFunction { COM2_TX = 0x30200, COM2_RX }

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) =>
        Chip.Current.Serial.AssignPin(pin, value == DeviceFunction.COM2_TX);
}

internal static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Chip.Current.TimerUs;
}

internal static class Sleep
{
    public enum WakeupCause { Undefined = 0, Ext0 = 2, Timer = 4 }

    public enum WakeupGpioPin : ulong { None = 0 }

    public static EspNativeError EnableWakeupByTimer(TimeSpan time)
    {
        Chip.Current.ArmTimerWake(time.Ticks / 10);
        return EspNativeError.OK;
    }

    public static EspNativeError EnableWakeupByPin(WakeupGpioPin pin, int level)
    {
        int number = 0;
        while ((ulong)pin >> number > 1)
        {
            number++;
        }

        Chip.Current.ArmPinWake(number, level != 0);
        return EspNativeError.OK;
    }

    public static EspNativeError StartLightSleep() =>
        Chip.Current.SleepLightly() ? EspNativeError.OK : EspNativeError.INVALID_STATE;

    public static void StartDeepSleep() => Chip.Current.SleepDeeply();

    public static WakeupCause GetWakeupCause() =>
        !Chip.Current.HasWoken ? WakeupCause.Undefined : Chip.Current.WokeByPin ? WakeupCause.Ext0 : WakeupCause.Timer;
}
