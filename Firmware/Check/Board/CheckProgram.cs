using System;
using NanoMote.Motes;
using GC = nanoFramework.Runtime.Native.GC;

namespace NanoMote.Firmware;

/// <summary>
/// The first program that <c>nanomote check</c> deploys. A board's console has no input, so it runs its checks round after
/// round, and prints a line for each result. docs/checking.md has the lines.
/// </summary>
internal sealed class CheckProgram
{
    private const string Prefix = "check: ";

    // The computer opens the port only when nanoff has let go of it.
    private const int StartMs = 3000;
    private const int HeartbeatMs = 5000;

    private readonly IRuntime _runtime;
    private readonly RadioMaker _radio;
    private readonly int _freeBytes;

    public CheckProgram(IRuntime runtime, RadioMaker radio)
    {
        _freeBytes = (int)GC.Run(true);
        _runtime = runtime;
        _radio = radio;
        runtime.Repeat(Heartbeat, HeartbeatMs);
    }

    private delegate string Part();

    public static void Run(RadioMaker radio)
    {
        CheckProgram program = new(new ClrRuntime(), radio);
        while (true)
        {
            program.Round();
        }
    }

    /// <summary>A board with the stored configuration, if there is a whole one, and with no device yet.</summary>
    public static Board ConfiguredBoard(IRuntime runtime)
    {
        Board board = new(runtime);
        ConfigReader reader = new StoredConfig(board.Files).Reader;
        MoteFile file = new(reader);
        if (reader.Fault == ConfigFault.None)
        {
            board.Hardware = file.Hardware;
            board.Config = file.Mote;
        }

        return board;
    }

    public void Round()
    {
        BoardClock clock = new();
        for (long endMs = clock.NowMs() + StartMs; clock.NowMs() < endMs;)
        {
            _runtime.Wait(endMs, false);
        }

        Say("begin");
        Say("heap " + _freeBytes.ToString());
        Report("radio", CheckRadio);
        Report("sensor", CheckSensor);
        Report("speed", CheckSpeed);
        Report("tracker", TimeTracker);
        Report("textbook", TimeTextbook);
        Say("end");
    }

    private static string CheckSpeed() => SpeedCheck.NanosecondsPerInstruction().ToString();

    private static string TimeTracker() => Figures(FilterComparison.OfTracker());

    private static string TimeTextbook() => Figures(FilterComparison.OfTextbook());

    private static string Figures(FilterComparison run) =>
        FilterComparison.Particles.ToString() + " " + run.StepUs.ToString() + " " + run.ErrorMm.ToString();

    private string CheckRadio()
    {
        Board board = ConfiguredBoard(_runtime);
        return _radio(board) is { } radio
            ? RadioCheck.Frames.ToString() + " " + RadioCheck.CountFaults(board, radio).ToString()
            : "none";
    }

    private string CheckSensor()
    {
        Board board = ConfiguredBoard(_runtime);
        if (SensorCheck.Create(board) is not { } check)
        {
            return "none";
        }

        string driver = ((int)board.Hardware.Driver).ToString();
        check.Run(Prefix + "reading " + driver + " ");
        return driver + " " + SensorCheck.Tries.ToString() + " " + check.Readings.ToString() + " " + check.Failures.ToString();
    }

    private void Report(string name, Part part)
    {
        string result;
        try
        {
            GC.Run(true);
            result = part();
        }
        catch (Exception error)
        {
            result = error is OutOfMemoryException ? "skipped" : "threw " + error.Message;
        }

        Say(name + " " + result);
    }

    private void Heartbeat(object? state) => Say("alive");

    private void Say(string line) => _runtime.Print(Prefix + line);
}
