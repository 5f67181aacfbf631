using System;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Boots an image and runs it. This is the only thread that calls the mote.</summary>
internal sealed class MainLoop
{
    private const int MaxWaitMs = 60_000;

    private readonly IRuntime _runtime;
    private readonly Watchdog _watchdog;
    private readonly int _stepMs;
    private Board _board;
    private Device[] _devices = new Device[0];
    private LightSleep? _sleep;
    private bool _isStarted;

    public MainLoop(Image image, IRuntime runtime)
    {
        _runtime = runtime;
        _watchdog = new Watchdog(runtime);
        _board = new Board(runtime);
        try
        {
            image.Assemble(_board);
            _devices = _board.Devices();
            _stepMs = _board.Config == null ? 0 : _board.Config.Timetable.StepMs;
            _sleep = _board.Hardware.Sleep == SleepKind.Light ? new LightSleep(_board, _devices) : null;
        }
        catch (Exception error)
        {
            Halt(error);
        }
    }

    public Board Board => _board;

    public static void Run(Image image)
    {
        MainLoop loop = new(image, new ClrRuntime());
        while (true)
        {
            loop.Pass();
        }
    }

    /// <summary>Does all that is due, and then waits or sleeps until more is.</summary>
    public void Pass()
    {
        try
        {
            Pause(Work());
        }
        catch (Exception error)
        {
            Halt(error);
        }
    }

    /// <summary>Gives the time at which it was done.</summary>
    private long Work()
    {
        Board board = _board;
        BoardClock clock = board.Clock;
        Device[] devices = _devices;
        long startMs = clock.NowMs();
        foreach (Device device in devices)
        {
            if (startMs >= device.NextMs)
            {
                device.Serve(startMs);
            }
        }

        if (board.Mote is not { } mote)
        {
            return clock.NowMs();
        }

        if (!_isStarted)
        {
            _isStarted = true;
            mote.Start();
            return clock.NowMs();
        }

        // Inputs go before the timer, which may close the step that they belong to.
        for (int i = 0; i < devices.Length; i++)
        {
            devices[i].Deliver(mote);
        }

        long nowMs = clock.NowMs();
        if (nowMs >= clock.AlarmMs)
        {
            clock.AlarmMs = Timetable.Never;
            mote.OnTimer();
            nowMs = clock.NowMs();
        }

        if (nowMs - startMs > board.WorstPassMs)
        {
            board.WorstPassMs = (int)(nowMs - startMs);
        }

        return nowMs;
    }

    private void Pause(long nowMs)
    {
        long untilMs = _board.Clock.AlarmMs;
        if (untilMs > nowMs + MaxWaitMs)
        {
            untilMs = nowMs + MaxWaitMs;
        }

        bool promptly = false;
        foreach (Device device in _devices)
        {
            if (device.NextMs < untilMs)
            {
                untilMs = device.NextMs;
            }

            promptly |= device.IsUrgent;
        }

        // The next pass may take a whole step.
        _watchdog.ExpectBy((untilMs > nowMs ? untilMs : nowMs) + _stepMs);
        if (_sleep == null || !_sleep.TrySleep(untilMs - nowMs))
        {
            _runtime.Wait(untilMs, promptly);
        }
    }

    /// <summary>Gives up the mote and its hardware. Should this fail too, the watchdog reboots.</summary>
    private void Halt(Exception error)
    {
        // The mote goes first, in case it was the heap that ran out.
        _board.Mote = null;
        _sleep = null;
        Device[] devices = _devices;
        _board = new Board(_runtime);
        _devices = new Device[] { new SafeState(_board, error) };
        for (int i = 0; i < devices.Length; i++)
        {
            try
            {
                devices[i].Close();
            }
            catch (Exception)
            {
                // The reboot that follows resets it.
            }
        }
    }
}
