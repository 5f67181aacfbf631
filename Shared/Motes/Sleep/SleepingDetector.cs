using NanoMote.Coding;
using NanoMote.Numerics;

namespace NanoMote.Motes;

/// <summary>
/// A detector in deep sleep. One of these lasts from a boot to the next power-down. It requests the time, reports in every step
/// while it is awake, and ignores schedules, since it would sleep through most of them. docs/mote-states.md has the diagram.
/// </summary>
internal sealed class SleepingDetector : Mote, IReportSink
{
    /// <summary>After a reset the board stays awake for so long, since a sleeping one cannot be flashed or checked.</summary>
    public const int ResetAwakeMs = 60_000;

    /// <summary>
    /// About what a wake takes, up to its first report. The board stays awake for as long after a detection: whenever the next
    /// one comes, that costs at most twice the better of sleeping at once and staying awake (the ski-rental rule).
    /// </summary>
    public const int WakeMs = 2000;

    /// <summary>Enough for six requests, of which two go to any leader in range.</summary>
    public const int AskingMs = 3000;

    /// <summary>A line that is active for so long without a break is taken to be stuck. It has cost some 8 mAh by then.</summary>
    public const int StuckMs = 300_000;

    // The sleep's timer is an RC oscillator, so a heartbeat is aimed early by one part in this many.
    private const int TimerTolerance = 16;

    // No schedule tells it of a new epoch, so a detector that stays awake requests the time this often.
    private const int AskEveryMs = 30_000;

    /// <summary>The longest sleep: short enough for the next heartbeat, and the next health report, to be on time.</summary>
    public readonly long SleepMs;

    private readonly Timetable _time;
    private readonly SensorConfig _sensor;
    private readonly IClock _timer;
    private readonly IDeepSleep _board;
    private readonly SensorDuty _duty;
    private readonly HealthReporter? _health;

    // These three are by the board's timer, which no new epoch moves.
    private long _awakeUntilMs;
    private long _lastIdleMs;
    private long _askMs;

    // When to decide whether to sleep, should no report come first: the sensor may have failed.
    private long _decideMs = Timetable.Never;
    private PowerState _power;

    public SleepingDetector(MoteConfig config, SensorConfig sensor, MotePorts ports, IDeepSleep board)
        : base(config, ports)
    {
        _time = config.Timetable;
        _sensor = sensor;
        _timer = ports.Clock;
        _board = board;
        _duty = new SensorDuty(config, sensor, ports.Sensor, this);
        _health = config.HealthSteps == 0 ? null : new HealthReporter(config, ports, Health, Timekeeper.Clock, _duty);
        Link.ReserveInBlocksOf(Link.WakeCounterBlock);

        long heartbeatSteps = sensor.HeartbeatSteps > 0 ? sensor.HeartbeatSteps : SensorConfig.MaxHeartbeatSteps;
        long heartbeatMs = _time.StepMs * (_health == null ? heartbeatSteps : Fixed.Min(heartbeatSteps, config.HealthSteps));
        SleepMs = Fixed.Max(heartbeatMs - (heartbeatMs / TimerTolerance) - WakeMs - _time.StepMs, _time.StepMs);
    }

    private enum PowerState
    {
        Awake,

        /// <summary>The first reading is a detection, since the pulse that woke the board may end during the boot.</summary>
        WokenByPulse,
        PoweredDown,
    }

    public override void Start()
    {
        _awakeUntilMs = _timer.NowMs() + (_board.Cause == WakeCause.Reset ? ResetAwakeMs : 0);
        _power = _board.Cause == WakeCause.Pin && !_board.SleptActive ? PowerState.WokenByPulse : PowerState.Awake;
        base.Start();
    }

    public void Deliver(ReportMessage report, int step, long nowMs)
    {
        report.Write(Link.Compose());
        Link.Send(FrameKind.Report, _sensor.Leader, step);
        _decideMs = nowMs;
        if (_timer.NowMs() >= _askMs)
        {
            _askMs += AskEveryMs;
            Timekeeper.Ask(nowMs);
        }
    }

    protected override void Begin(long nowMs)
    {
        _lastIdleMs = _timer.NowMs();
        _askMs = _lastIdleMs + AskEveryMs;
        _health?.Begin(nowMs);

        // A stuck detector sends no heartbeat, so that its leader stops reading its silence as "no target".
        if (_board.Cause == WakeCause.Timer && _board.SleptActive && _board.IsLineActive)
        {
            PowerDown(nowMs, true);
            return;
        }

        _duty.Begin(nowMs);
        _duty.Survey(Timetable.LastStep, nowMs);
        _decideMs = nowMs + (2 * _time.StepMs);
    }

    protected override bool TryHandle(FrameHeader header, BitReader body, long nowMs) => true;

    protected override void Read(int value, long nowMs)
    {
        if (_power == PowerState.WokenByPulse)
        {
            _power = PowerState.Awake;
            value = _sensor.Quantum;
        }

        if (value == 0)
        {
            _lastIdleMs = _timer.NowMs();
        }
        else
        {
            _awakeUntilMs = Fixed.Max(_awakeUntilMs, _timer.NowMs() + WakeMs);
        }

        _duty.Read(value, nowMs);
    }

    protected override void Tick(long nowMs)
    {
        if (_power == PowerState.PoweredDown)
        {
            return;
        }

        if (nowMs >= _duty.NextMs)
        {
            _duty.Tick(nowMs);
        }

        if (nowMs >= _decideMs)
        {
            _decideMs = nowMs + (2 * _time.StepMs);
            bool isActive = _board.IsLineActive;
            if (isActive ? _timer.NowMs() - _lastIdleMs >= StuckMs : _timer.NowMs() >= _awakeUntilMs)
            {
                PowerDown(nowMs, isActive);
                return;
            }
        }

        if (_health != null && nowMs >= _health.NextMs)
        {
            _health.Send(Link, _sensor.Leader, nowMs, 0);
        }
    }

    protected override long NextTickMs() => _power == PowerState.PoweredDown
        ? Timetable.Never
        : Fixed.Min(Fixed.Min(_duty.NextMs, _decideMs), _health == null ? Timetable.Never : _health.NextMs);

    /// <summary>With nobody to report to, it sleeps through this detection and tries again at the next wake.</summary>
    protected override void TickWithoutTime(long nowMs)
    {
        if (nowMs >= NextTickWithoutTimeMs())
        {
            _power = PowerState.PoweredDown;
            _board.PowerDown(SleepMs, _board.IsLineActive);
        }
    }

    protected override long NextTickWithoutTimeMs() =>
        _power == PowerState.PoweredDown ? Timetable.Never : _awakeUntilMs + AskingMs;

    private void PowerDown(long nowMs, bool isStuck)
    {
        _health?.Send(Link, _sensor.Leader, nowMs, isStuck ? 1 : 0);
        _power = PowerState.PoweredDown;
        _board.PowerDown(SleepMs, isStuck);
    }
}
