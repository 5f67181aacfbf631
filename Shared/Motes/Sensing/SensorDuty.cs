using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>What the last schedule asks of a sensor in a step. docs/mote-states.md has the diagram.</summary>
internal enum SensorMode
{
    /// <summary>No schedule is in force: it measures now and then, and reports only a target nearby.</summary>
    IdleScan,

    /// <summary>The schedule names it: it measures and reports in every step.</summary>
    Scheduled,

    /// <summary>The schedule leaves it out: it does neither.</summary>
    Standby,
}

/// <summary>
/// Decides when a sensor measures and reports. One that must start before the schedule comes, such as a sonar with an early ping
/// slot, also measures in each step for which it may yet be scheduled.
/// </summary>
internal sealed class SensorDuty
{
    /// <summary>The idle scan measures in each of so many steps after a boot or a call to search. Not derived.</summary>
    public const int AlertSteps = 6;

    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs;

    /// <summary>The steps in which the sensor has been awake.</summary>
    public int MeasuredSteps;

    private readonly SensorConfig _config;
    private readonly Timetable _time;
    private readonly ISensor _sensor;
    private readonly IReportSink _sink;
    private readonly StepSummary _summary;
    private readonly ReportMessage _report;
    private readonly int _address;
    private readonly bool _startsBeforeSchedule;

    // The last schedule followed _scheduleStep, and sets _mode up to _scheduledUntil. No other comes up to _settledUntil.
    private int _scheduleStep = int.MinValue;
    private int _scheduledUntil = -1;
    private int _settledUntil = -1;
    private SensorMode _mode;
    private int _slot;

    // Up to this step the idle scan measures in every step.
    private int _alertUntil = -1;

    // Up to this step a survey has the sensor measure and report in every step, whatever its mode.
    private int _surveyUntil = -1;

    // The next step to measure in, and whether that has begun.
    private int _step;
    private bool _measuring;

    // The samples up to _reportStep wait in _report for the end of their batch, and then for their slot.
    private long _reportMs = Timetable.Never;
    private int _reportStep;

    public SensorDuty(MoteConfig mote, SensorConfig config, ISensor sensor, IReportSink sink)
    {
        _config = config;
        _time = mote.Timetable;
        _address = mote.Address;
        _startsBeforeSchedule = config.LeadMs > _time.StepMs - _time.ScheduleMs;
        _sensor = sensor;
        _sink = sink;
        _report = new ReportMessage(config.BatchSteps > 1 || _time.VectorSteps == 1 ? config.BatchSteps : 2);
        _summary = new StepSummary(config);
    }

    public void Begin(long nowMs)
    {
        int step = _time.StepEndedBy(nowMs);
        _alertUntil = step + AlertSteps;
        Plan(step + 1);
    }

    /// <summary>The first step, from <paramref name="step"/> on, after which a schedule may concern this sensor.</summary>
    public int NextScheduleStep(int step) =>
        step <= _settledUntil ? _settledUntil + 1 : step <= _alertUntil ? step : NextIdleScanStep(step);

    public void Obey(ScheduleMessage schedule, int step, long nowMs)
    {
        if (step < _scheduleStep || _config.IsAlwaysOn)
        {
            return;
        }

        _scheduleStep = step;
        _slot = schedule.SlotOf(_address);
        _mode = _slot < 0 ? SensorMode.Standby : SensorMode.Scheduled;
        _scheduledUntil = schedule.Count == 0 ? step : step + schedule.Steps;
        _settledUntil = step + schedule.SettledSteps;
        _alertUntil = step + schedule.Steps + 1;
        Plan(_time.StepEndedBy(nowMs) + 1);
    }

    public void Survey(int untilStep, long nowMs)
    {
        _surveyUntil = untilStep > _surveyUntil ? untilStep : _surveyUntil;
        Plan(_time.StepEndedBy(nowMs) + 1);
    }

    public void Read(int value, long nowMs)
    {
        // A reading of the next step can come before the timer that closes this one.
        if (_measuring && nowMs > _time.EndOf(_step))
        {
            EndStep(nowMs);
        }

        if (_measuring)
        {
            long ageQ8 = ((_time.EndOf(_step) - nowMs) << 8) / _time.StepMs;
            _summary.Add(value, ageQ8 > 255 ? 255 : (int)ageQ8);
        }
    }

    public void Tick(long nowMs)
    {
        if (_measuring && nowMs > _time.EndOf(_step))
        {
            EndStep(nowMs);
        }

        if (nowMs >= _reportMs)
        {
            _reportMs = Timetable.Never;

            // After a leap of the clock, a later step can close first and empty the report that was waiting.
            if (_report.Count != 0)
            {
                _sink.Deliver(_report, _reportStep, nowMs);
                CarryOver();
            }
        }

        if (!_measuring && nowMs >= _time.EndOf(_step) - _config.LeadMs)
        {
            _measuring = true;
            if (_config.LateMs == 0 || nowMs <= _time.EndOf(_step) - _config.LeadMs + _config.LateMs)
            {
                _sensor.Measure();
            }
        }

        Plan(_step);
    }

    private void EndStep(long nowMs)
    {
        long sample = _summary.Take();
        SensorMode mode = _step <= _scheduledUntil ? _mode : SensorMode.IdleScan;
        MeasuredSteps++;
        int heartbeatSteps = _config.HeartbeatSteps;
        if ((_config.IsAlwaysOn && (heartbeatSteps == 0 || (heartbeatSteps > 0 && (_step + _address) % heartbeatSteps == 0)))
            || _step <= _surveyUntil
            || (mode == SensorMode.IdleScan ? sample != Sample.None && _config.IsNear(sample) : mode == SensorMode.Scheduled))
        {
            Keep(sample);
        }

        if (_report.Count != 0 && _reportStep == _step
            && (mode == SensorMode.IdleScan || _step == _scheduledUntil || _step % _config.BatchSteps == 0))
        {
            _reportMs = _time.EndOf(_step) + 1 + ((mode == SensorMode.Scheduled ? _slot : _address % _time.Slots) * _time.SlotMs);
            _alertUntil = _alertUntil > _step ? _alertUntil : _step + 1;
        }

        // A sensor that runs by itself is not stopped between two steps.
        int next = _time.StepEndedBy(nowMs - 1) + 1;
        _measuring = _config.LeadMs >= _time.StepMs && NextMeasuredStep(next) == next;
        if (_measuring)
        {
            _step = next;
        }
        else
        {
            _sensor.Rest();
        }

        Plan(next);
    }

    /// <summary>Within a vector a late sample is still of use, so the next report repeats it in case of loss.</summary>
    private void CarryOver()
    {
        long last = _report.Samples[_report.Count - 1];
        bool repeats = _config.BatchSteps == 1 && _reportStep % _time.VectorSteps != 0 && last != Sample.None;
        _report.Samples[0] = last;
        _report.Count = repeats ? 1 : 0;
    }

    /// <summary>Adds the present step's sample to the report. A batch holds consecutive steps, from one with a reading.</summary>
    private void Keep(long sample)
    {
        if (_reportStep != _step - 1 || _report.Count == _report.Samples.Length)
        {
            _report.Count = 0;
        }

        if (sample != Sample.None || _report.Count != 0)
        {
            _report.Samples[_report.Count++] = sample;
            _reportStep = _step;
        }
    }

    /// <summary>Chooses the next step to measure in, unless a measurement is under way, and sets the timer.</summary>
    private void Plan(int earliestStep)
    {
        if (!_measuring)
        {
            _step = NextMeasuredStep(earliestStep);
        }

        long dueMs = _time.EndOf(_step) + (_measuring ? 1 : -_config.LeadMs);
        NextMs = dueMs < _reportMs ? dueMs : _reportMs;
    }

    private int NextMeasuredStep(int step)
    {
        if (step <= _surveyUntil)
        {
            return step;
        }

        int next = step <= _scheduledUntil && _mode == SensorMode.Standby ? _scheduledUntil + 1 : step;
        next = next <= _alertUntil || _config.IsAlwaysOn ? next : NextIdleScanStep(next);
        if (!_startsBeforeSchedule || next == step)
        {
            return next;
        }

        int mayBeScheduled = NextScheduleStep(step - 1) + 1;
        return mayBeScheduled < next ? mayBeScheduled : next;
    }

    private int NextIdleScanStep(int step) => (step + _time.WatchSteps - 1) / _time.WatchSteps * _time.WatchSteps;
}
