using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>A sensor (the papers' class B mote). It measures as its duty says, and listens only when a schedule is due.</summary>
internal sealed class SensorMote : Mote, IReportSink
{
    private readonly Timetable _time;
    private readonly SensorDuty _duty;
    private readonly ScheduleMessage _schedule;
    private readonly HealthReporter? _health;
    private readonly int _leader;
    private readonly int _maxReportLimit;

    // The window for schedules that is open, or the first that may be opened, follows this step.
    private int _windowStep;
    private bool _isWindowOpen;

    // The last step of the last schedule. Reports after it that no schedule follows suggest that the clock is wrong.
    private int _scheduledUntil = -1;
    private int _unansweredReports;
    private int _reportLimit = SyncTuning.FirstReportLimit;

    public SensorMote(MoteConfig config, SensorConfig sensor, MotePorts ports)
        : base(config, ports)
    {
        _time = config.Timetable;
        _leader = sensor.Leader;
        _maxReportLimit = sensor.IsAlwaysOn
            ? (SyncTuning.AlwaysOnLimitMs / _time.StepMs) + SyncTuning.FirstReportLimit
            : SyncTuning.MaxReportLimit;
        _duty = new SensorDuty(config, sensor, ports.Sensor, this);
        _schedule = new ScheduleMessage(_time.Slots);
        _health = config.HealthSteps == 0 ? null : new HealthReporter(config, ports, Health, Timekeeper.Clock, _duty);
    }

    public void Deliver(ReportMessage report, int step, long nowMs)
    {
        report.Write(Link.Compose());
        Link.Send(FrameKind.Report, _leader, step);
        if (step > _scheduledUntil && ++_unansweredReports >= _reportLimit)
        {
            _unansweredReports = 0;
            _reportLimit = _reportLimit < _maxReportLimit ? 2 * _reportLimit : _maxReportLimit;
            Timekeeper.Ask(nowMs);
        }
    }

    protected override void Begin(long nowMs)
    {
        _windowStep = _time.StepEndedBy(nowMs);
        _duty.Begin(nowMs);
        _health?.Begin(nowMs);
    }

    protected override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        if (header.Kind != FrameKind.Schedule)
        {
            return header.Kind != FrameKind.Survey || TryTakeSurvey(header, body, nowMs);
        }

        if (!_schedule.TryRead(body))
        {
            return false;
        }

        _scheduledUntil = header.Step + _schedule.Steps;
        _unansweredReports = 0;
        _reportLimit = SyncTuning.FirstReportLimit;
        _duty.Obey(_schedule, header.Step, nowMs);
        if (_isWindowOpen)
        {
            CloseWindow(nowMs);
        }

        return true;
    }

    protected override void Read(int value, long nowMs) => _duty.Read(value, nowMs);

    protected override void Tick(long nowMs)
    {
        if (nowMs >= _duty.NextMs)
        {
            _duty.Tick(nowMs);
        }

        if (_health != null && nowMs >= _health.NextMs)
        {
            _health.Send(Link, _leader, nowMs, 0);
        }

        if (nowMs < WindowEdgeMs())
        {
            return;
        }

        if (_isWindowOpen)
        {
            CloseWindow(nowMs);
        }
        else
        {
            _windowStep = _duty.NextScheduleStep(_windowStep);
            _isWindowOpen = true;
            Listen(true);
        }
    }

    protected override long NextTickMs()
    {
        long edgeMs = WindowEdgeMs();
        long nextMs = edgeMs < _duty.NextMs ? edgeMs : _duty.NextMs;
        return _health == null || nextMs < _health.NextMs ? nextMs : _health.NextMs;
    }

    private bool TryTakeSurvey(FrameHeader header, BitReader body, long nowMs)
    {
        int steps = SurveyMessage.Read(body);
        if (steps >= 0)
        {
            _unansweredReports = 0;
            _duty.Survey(header.Step + steps, nowMs);
        }

        return steps >= 0;
    }

    private long WindowEdgeMs() => _isWindowOpen
        ? _time.EndOf(_windowStep) + _time.ScheduleMs + _time.ListenMs + Timekeeper.GuardMs
        : _time.EndOf(_duty.NextScheduleStep(_windowStep)) + _time.ScheduleMs - _time.ListenMs - Timekeeper.GuardMs;

    private void CloseWindow(long nowMs)
    {
        _isWindowOpen = false;
        Listen(false);
        int step = _time.StepEndedBy(nowMs);
        _windowStep = step > _windowStep ? step : _windowStep + 1;
    }
}
