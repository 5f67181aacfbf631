using System;
using System.IO;
using nanoFramework.Hardware.Esp32;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Powers the chip down when its <see cref="SleepingDetector"/> says so.</summary>
internal sealed class DeepSleep : Device, IDeepSleep
{
    // The runtime gives no access to the RTC's memory. This file says that the mote slept with its line active,
    // which happens only if the line is stuck or its reports go unheard.
    private const string ActivePath = @"I:\nanomote.active";

    private readonly Device _radio;
    private readonly Device _detector;
    private long _spanMs;
    private bool _sleepsActive;

    private DeepSleep(Board board, Device radio, Device detector)
        : base(board, "deep sleep")
    {
        _radio = radio;
        _detector = detector;
        SleptActive = File.Exists(ActivePath);
    }

    public WakeCause Cause => CauseOfBoot();

    public bool SleptActive { get; private set; }

    /// <summary>A detector with a waking pin forbids sleep exactly while its line is active.</summary>
    public bool IsLineActive => !_detector.AllowsSleep;

    public static WakeCause CauseOfBoot() => Sleep.GetWakeupCause() switch
    {
        Sleep.WakeupCause.Ext0 => WakeCause.Pin,
        Sleep.WakeupCause.Timer => WakeCause.Timer,
        _ => WakeCause.Reset,
    };

    /// <summary>Null if the board is not to sleep deeply, or if its chip could not be woken by the detector.</summary>
    public static DeepSleep? TryAdd(Board board, MotePorts ports)
    {
        if (board.Hardware.Sleep != SleepKind.Deep)
        {
            return null;
        }

        if (!TryArmPin(board.Hardware, true))
        {
            board.Say("this chip cannot wake on the detector's pin, so the mote stays awake. Check the deployment's board.");
            return null;
        }

        DeepSleep sleep = new(board, (Device)ports.Radio, (Device)ports.Sensor);
        board.Add(sleep);
        return sleep;
    }

    /// <summary>Has the detector's pin end the next sleep, light or deep, when its line is active, or when it is idle.</summary>
    public static bool TryArmPin(HardwareConfig hardware, bool whenActive)
    {
        try
        {
            int level = whenActive == hardware.IsActiveLow ? 0 : 1;
            return Sleep.EnableWakeupByPin((Sleep.WakeupGpioPin)(1L << hardware.InputPin), level) == EspNativeError.OK;
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }

    public static bool TryArmTimer(long spanMs) =>
        Sleep.EnableWakeupByTimer(new TimeSpan(spanMs * TimeSpan.TicksPerMillisecond)) == EspNativeError.OK;

    public void PowerDown(long spanMs, bool isLineActive)
    {
        _spanMs = spanMs;
        _sleepsActive = isLineActive;
        Hurry();
    }

    protected override void Poll(long nowMs)
    {
        if (_spanMs == 0)
        {
            return;
        }

        // The radio gives up a frame that does not leave, so this wait ends.
        if (!_radio.AllowsSleep)
        {
            NextMs = nowMs + 1;
            return;
        }

        if (_sleepsActive && !SleptActive)
        {
            File.WriteAllBytes(ActivePath, new byte[1]);
        }
        else if (SleptActive && !_sleepsActive)
        {
            File.Delete(ActivePath);
        }

        SleptActive = _sleepsActive;
        if (TryArmTimer(_spanMs) && TryArmPin(Board.Hardware, !_sleepsActive))
        {
            Sleep.StartDeepSleep();
        }
        else
        {
            Fail("the chip refused its timer or its pin.");
        }
    }
}
