using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// The part of a detector's board that stays on in deep sleep: its pin and its timer. It halts the board when the mote asks, and
/// boots it from its flash when the world changes the line or the time is up.
/// </summary>
internal sealed class SimulatedDeepSleep(SimulatedBoard board, SimulatedNetwork network) : IDeepSleep
{
    private readonly EventQueue _events = network.Events;
    private readonly BoardProfile _profile = BoardProfile.Of(network.Plan.Field.Deployment);
    private readonly long _stepUs = network.Plan.Timetable.StepMs * 1000L;
    private long _activeUntilUs;
    private long _downUs;
    private int _writesAtBoot;

    // True from a power-down to the end of the next boot.
    private bool _isHalted;

    // Counts sleeps and power cuts, so that what was scheduled before one is dropped.
    private int _generation;

    public WakeCause Cause { get; private set; }

    public bool SleptActive { get; private set; }

    public bool IsLineActive => _events.NowUs < _activeUntilUs;

    private bool IsAsleep => board.Duty.DeepSleep.IsOn;

    private long WriteUs => (long)(_profile.FlashWriteMs * 1000);

    /// <summary>The mote's first frame waits for the boot, and for the write that reserves its frame counters.</summary>
    private long BootUs => (long)(_profile.BootMs * 1000) + WriteUs;

    /// <summary>Starts asleep, as in a network that has long been running, with the boards' heartbeats spread evenly.</summary>
    public void Start(long sleepMs)
    {
        // A heartbeat boots, and then waits half a step on average for the end of one.
        double heartbeatUs = BootUs + (_stepUs / 2.0);
        board.Duty.HeartbeatShare = heartbeatUs / (heartbeatUs + (1000 * sleepMs));
        Halt((long)(sleepMs * Spread(board.Node.Address)));
        WatchLine();
    }

    /// <summary>The power fails, so the next boot is a reset.</summary>
    public void CutPower()
    {
        _generation++;
        (Cause, _isHalted) = (WakeCause.Reset, false);
        _writesAtBoot = board.Flash.Writes;
        board.Duty.DeepSleep.Switch(false, _events.NowUs);
    }

    /// <summary>Takes a reading of the line. It holds until the next, or for two steps if a recording has no more.</summary>
    public void NoteLine(double value) => NoteLine(value, _events.NowUs);

    public void PowerDown(long spanMs, bool isLineActive)
    {
        if (isLineActive != SleptActive)
        {
            SleptActive = isLineActive;
            board.Flash.NoteWrite();
        }

        // The wake has paid for one write. The last two frames, a report and the health, have yet to leave.
        long delayUs = (Math.Max(board.Flash.Writes - _writesAtBoot - 1, 0) * WriteUs)
            + (2 * Airtime.Us(FrameHeader.MaxFrameBytes));
        Schedule(board.NowUs + delayUs, () => Halt(spanMs));
    }

    /// <summary>Multiples of the golden ratio fill the unit interval evenly, and take nothing from the run's seeds.</summary>
    private static double Spread(long number) => number * 0.618033988749895 % 1;

    /// <summary>
    /// The world gives one reading a step, so the line is read that often when the mote does not. A change is dated to some time
    /// within the step that it ends.
    /// </summary>
    private void WatchLine() => _events.Schedule(((_events.NowUs / _stepUs) + 1) * _stepUs, () =>
    {
        long nowUs = _events.NowUs;
        if (board.IsAlive && (_isHalted || !board.Mote.HasTime))
        {
            double? value = network.World.Measure(board.Node, nowUs / 1e6);
            if (value is not null || !IsLineActive)
            {
                NoteLine(value ?? 0, nowUs - (long)(_stepUs * Spread(board.Node.Address + (nowUs / _stepUs))));
            }
        }

        WatchLine();
    });

    private void NoteLine(double value, long sinceUs)
    {
        _activeUntilUs = value == 0 ? 0 : _events.NowUs + (2 * _stepUs);
        if (IsAsleep && IsLineActive != SleptActive)
        {
            Wake(WakeCause.Pin, Math.Max(sinceUs, _downUs));
        }
    }

    private void Halt(long spanMs)
    {
        board.Halt();
        (_downUs, _isHalted) = (_events.NowUs, true);
        board.Duty.DeepSleep.Switch(true, _downUs);
        Schedule(_downUs + (spanMs * 1000), () => Wake(WakeCause.Timer, _events.NowUs));
        if (IsLineActive != SleptActive)
        {
            Wake(WakeCause.Pin, _downUs);
        }
    }

    private void Wake(WakeCause cause, long sinceUs)
    {
        _generation++;
        Cause = cause;
        _writesAtBoot = board.Flash.Writes;
        board.Duty.DeepSleep.Switch(false, sinceUs);
        Schedule(sinceUs + BootUs, () =>
        {
            _isHalted = false;
            board.Boot();
        });
    }

    private void Schedule(long timeUs, Action action)
    {
        int generation = _generation;
        _events.Schedule(timeUs, () =>
        {
            if (generation == _generation)
            {
                action();
            }
        });
    }
}
