using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>
/// What a leader does for the operator, beside any protocol: it passes on health, gate results and samples, and
/// spreads a survey. On a gateway with a computer it also sends Hello records. A leader with none of this to do makes none.
/// </summary>
internal sealed class Telemetry
{
    private const int HelloMs = 2000;
    private const int SampleBytes = 8;
    private const int GateResultBytes = 4;

    private readonly MoteConfig _mote;
    private readonly ProtocolContext _context;
    private readonly HealthReporter _health;
    private readonly TelemetryBatch _batch;
    private readonly SensorDuty? _ownSensor;
    private long _helloMs = Timetable.Never;
    private long _surveyMs = Timetable.Never;
    private int _surveyUntil = -1;

    public Telemetry(MoteConfig mote, MotePorts ports, ProtocolContext context, SensorDuty? ownSensor)
    {
        _mote = mote;
        _context = context;
        _ownSensor = ownSensor;
        _health = new HealthReporter(mote, ports, context.Health, context.Clock, ownSensor);
        _batch = new TelemetryBatch(context);
    }

    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs { get; private set; }

    public void Begin(long nowMs)
    {
        if (_mote.HealthSteps != 0)
        {
            _health.Begin(nowMs);
        }

        _helloMs = _context.Stream == null ? Timetable.Never : nowMs;
        Tick(nowMs);
    }

    /// <summary>Acts on a health report, a telemetry batch or a survey. False, with nothing changed, if malformed.</summary>
    public bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        bool wellFormed = header.Kind == FrameKind.TelemetryBatch ? _context.Arq.TryReceive(_batch, header, body, nowMs)
            : header.Kind == FrameKind.Health ? TryTakeHealth(header, body, nowMs)
            : TryTakeSurvey(header, body, nowMs);
        UpdateNextMs();
        return wellFormed;
    }

    public void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (_context.Config.ForwardsReadings || step <= _surveyUntil)
        {
            Sample.Write(_batch.Open(RecordKind.Sample, sensorAddress, step, SampleBytes, nowMs), sample);
            _batch.Close(nowMs);
            UpdateNextMs();
        }
    }

    public void Tick(long nowMs)
    {
        int step = _context.Time.StepEndedBy(nowMs);
        if (nowMs >= _helloMs)
        {
            _context.Stream?.Hello(step, nowMs - _context.Time.EndOf(step), _mote.Network, _context.Config);
            _helloMs = nowMs + HelloMs;
        }

        if (nowMs >= _health.NextMs)
        {
            _health.Gather(nowMs);
            RecordHealth(_context.Address, step, nowMs);
            RecordGateResults(step, nowMs);
        }

        if (nowMs >= _surveyMs)
        {
            SpreadSurvey(step);
        }

        if (nowMs >= _batch.NextMs)
        {
            _batch.Flush(nowMs);
        }

        UpdateNextMs();
    }

    private bool TryTakeHealth(FrameHeader header, BitReader body, long nowMs)
    {
        if (!_health.Message.TryRead(body))
        {
            return false;
        }

        RecordHealth(header.Source, header.Step, nowMs);
        return true;
    }

    private bool TryTakeSurvey(FrameHeader header, BitReader body, long nowMs)
    {
        int steps = SurveyMessage.Read(body);
        if (steps >= 0 && header.Step + steps > _surveyUntil)
        {
            _surveyUntil = header.Step + steps;
            _ownSensor?.Survey(_surveyUntil, nowMs);
            _surveyMs = Fixed.Min(_surveyMs, SurveyMsAfter(_context.Time.StepEndedBy(nowMs)));
        }

        return steps >= 0;
    }

    /// <summary>A survey is repeated in every step, to survive losses and reach sensors that seldom listen.</summary>
    private void SpreadSurvey(int step)
    {
        _surveyMs = Timetable.Never;
        if (step < _surveyUntil)
        {
            SurveyMessage.Write(_context.Link.Compose(), (int)Fixed.Min(_surveyUntil - step, SurveyMessage.MaxSteps));
            _context.Link.Send(FrameKind.Survey, FrameHeader.Everyone, step);
            _surveyMs = SurveyMsAfter(step + 1);
        }
    }

    /// <summary>Just before the schedule, since a sensor stops listening when it has heard one.</summary>
    private long SurveyMsAfter(int step) => _context.Time.EndOf(step) + _context.Time.ScheduleMs - (_context.Time.ListenMs / 2);

    private void RecordHealth(int address, int step, long nowMs)
    {
        _health.Message.Write(_batch.Open(RecordKind.Health, address, step, HealthMessage.MaxBytes, nowMs));
        _batch.Close(nowMs);
    }

    /// <summary>Where several leaders filter the same readings, each reports only on its own sensors.</summary>
    private void RecordGateResults(int step, long nowMs)
    {
        Neighbourhood known = _context.Known;
        GateTally? tally = _context.Tally;
        bool filtersAlone = _context.Config.Protocol.Has(Ability.GatewayAloneFilters);
        for (int sensor = 0; tally != null && sensor < tally.Counts.Length; sensor++)
        {
            if (tally.Counts[sensor] != 0 && (filtersAlone || known.Owns(sensor)))
            {
                _batch.Open(RecordKind.GateResults, known.SensorAddress[sensor], step, GateResultBytes, nowMs)
                    .Write32(tally.Counts[sensor]);
                _batch.Close(nowMs);
            }

            tally.Counts[sensor] = 0;
        }
    }

    private void UpdateNextMs() => NextMs = Fixed.Min(Fixed.Min(_helloMs, _surveyMs), Fixed.Min(_health.NextMs, _batch.NextMs));
}
