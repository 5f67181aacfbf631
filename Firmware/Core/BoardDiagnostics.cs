using System.IO;
using nanoFramework.Runtime.Native;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>The board's part of a health report. Making it counts a boot, unless that ends a deep sleep.</summary>
internal sealed class BoardDiagnostics : IDiagnostics
{
    private const string BootsPath = @"I:\nanomote.boots";

    private readonly Board _board;
    private readonly Radio _radio;
    private readonly Sensor _sensor;

    public BoardDiagnostics(Board board, Radio radio, Sensor sensor)
    {
        _board = board;
        _radio = radio;
        _sensor = sensor;

        // Nothing depends on this count, so a power cut in mid-write may lose it.
        byte[] boots = FlashFiles.Read(BootsPath);
        Resets = boots.Length == 4 ? BigEndian.Read(boots, 0) : 0;
        if (board.Hardware.Sleep == SleepKind.Deep && DeepSleep.CauseOfBoot() != WakeCause.Reset)
        {
            Resets = Resets > 0 ? Resets - 1 : 0;
            return;
        }

        boots = new byte[4];
        BigEndian.Write(boots, 0, Resets + 1);
        File.WriteAllBytes(BootsPath, boots);
    }

    public int Resets { get; }

    /// <summary>The runtime gives this only as the result of a garbage collection.</summary>
    public int FreeHeapBytes => (int)GC.Run(false);

    public int SensorFailures => _sensor.Failures;

    public int RadioFailures => _radio.Failures;

    public int RadioDrops => _radio.Drops;

    public int TakeWorstStepMs()
    {
        int worstMs = _board.WorstPassMs;
        _board.WorstPassMs = 0;
        return worstMs;
    }
}
