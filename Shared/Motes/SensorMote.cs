using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>A class B mote. It measures when its duty says so, and its radio listens only while orders are due.</summary>
internal sealed class SensorMote : Mote, IReportSink
{
    // So many reports that no order follows make a sensor doubt its clock. It then waits twice as long to doubt it again.
    private const int FirstReportLimit = 4;
    private const int MaxReportLimit = 1024;

    // A sensor that is always on never gets an order. Its patience stops growing when it lasts this long.
    private const int AlwaysOnLimitMs = 16_000;

    private readonly Timetable _time;
    private readonly SensorDuty _duty;
    private readonly ScheduleMessage _schedule;
    private readonly HealthReporter? _health;
    private readonly int _leader;
    private readonly int _maxReportLimit;

    // The window for orders that is open, or the first that may be opened, follows this step.
    private int _windowStep;
    private bool _listening;

    // The last order held to this step.
    private int _scheduledUntil = -1;
    private int _unheeded;
    private int _reportLimit = FirstReportLimit;

    public SensorMote(MoteConfig config, SensorConfig sensor, MotePorts ports)
        : base(config, ports)
    {
        _time = config.Timetable;
        _leader = sensor.Leader;
        _maxReportLimit = sensor.IsAlwaysOn ? (AlwaysOnLimitMs / _time.StepMs) + FirstReportLimit : MaxReportLimit;
        _duty = new SensorDuty(config, sensor, ports.Sensor, this);
        _schedule = new ScheduleMessage(_time.Slots);
        _health = config.HealthSteps == 0 ? null : new HealthReporter(config, ports, Health, Timekeeper.Clock, _duty);
    }

    public void Deliver(ReportMessage report, int step, long nowMs)
    {
        report.Write(Link.Compose());
        Link.Send(FrameKind.Report, _leader, step);
        if (step > _scheduledUntil && ++_unheeded >= _reportLimit)
        {
            _unheeded = 0;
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
        _unheeded = 0;
        _reportLimit = FirstReportLimit;
        _duty.Obey(_schedule, header.Step, nowMs);
        if (_listening)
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
            _health.Gather(nowMs);
            _health.Message.Write(Link.Compose());
            Link.Send(FrameKind.Health, _leader, _time.StepEndedBy(nowMs));
        }

        if (nowMs < WindowEdgeMs())
        {
            return;
        }

        if (_listening)
        {
            CloseWindow(nowMs);
        }
        else
        {
            _windowStep = _duty.NextScheduleStep(_windowStep);
            _listening = true;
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
            _unheeded = 0;
            _duty.Survey(header.Step + steps, nowMs);
        }

        return steps >= 0;
    }

    private long WindowEdgeMs() => _listening
        ? _time.EndOf(_windowStep) + _time.ScheduleMs + _time.ListenMs + Timekeeper.SlackMs
        : _time.EndOf(_duty.NextScheduleStep(_windowStep)) + _time.ScheduleMs - _time.ListenMs - Timekeeper.SlackMs;

    private void CloseWindow(long nowMs)
    {
        _listening = false;
        Listen(false);
        int step = _time.StepEndedBy(nowMs);
        _windowStep = step > _windowStep ? step : _windowStep + 1;
    }
}
