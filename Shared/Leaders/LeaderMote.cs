using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>A leader (the papers' class A mote). It always listens, runs a protocol, and may carry a sensor.</summary>
internal sealed class LeaderMote : Mote, IReportSink
{
    private readonly SensorDuty? _ownSensor;
    private readonly ProtocolContext _context;
    private readonly Protocol _protocol;
    private readonly ReportMessage _report;
    private readonly ScheduleMessage _schedule;
    private readonly Telemetry? _telemetry;

    public LeaderMote(MoteConfig mote, LeaderConfig config, MotePorts ports, IUplink uplink)
        : base(mote, ports)
    {
        _ownSensor = mote.Sensor == null ? null : new SensorDuty(mote, mote.Sensor, ports.Sensor, this);
        _context = new ProtocolContext(mote, config, Link, Health, Timekeeper.Clock, _ownSensor, uplink);
        _report = new ReportMessage(mote.Timetable.VectorSteps);
        _schedule = new ScheduleMessage(mote.Timetable.Slots);
        _telemetry = mote.HealthSteps != 0 || config.ForwardsReadings || _context.Stream != null
            ? new Telemetry(mote, ports, _context, _ownSensor)
            : null;
        _protocol = config.ProtocolExtension?.CreateProtocol(_context) ?? config.Protocol switch
        {
            ProtocolKind.Parallel or ProtocolKind.Leader => new ParallelProtocol(_context),
            ProtocolKind.Mixture => new MixtureProtocol(_context),
            ProtocolKind.Closest => new ClosestProtocol(_context),
            _ => _context.IsGateway
                ? config.Extension?.CreateGateway(_context) ?? new CentralGateway(_context)
                : new CentralRelay(_context),
        };
    }

    public Protocol Protocol => _protocol;

    /// <inheritdoc cref="Protocol.IsEngaged"/>
    public bool IsEngaged => _protocol.IsEngaged;

    public void Deliver(ReportMessage report, int step, long nowMs) => TakeReport(_context.Address, report, step, nowMs);

    protected override void Begin(long nowMs)
    {
        Listen(true);
        _ownSensor?.Begin(nowMs);
        _telemetry?.Begin(nowMs);
        _protocol.Begin(nowMs);
    }

    protected override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        switch (header.Kind)
        {
            case FrameKind.Report:
                if (!_report.TryRead(body))
                {
                    return false;
                }

                TakeReport(header.Source, _report, header.Step, nowMs);
                return true;

            case FrameKind.Schedule:
                if (!_schedule.TryRead(body))
                {
                    return false;
                }

                _ownSensor?.Obey(_schedule, header.Step, nowMs);
                _context.Stream?.Schedule(header.Step, _schedule);
                _protocol.HearSchedule(header, _schedule, nowMs);
                return true;

            case FrameKind.Ack:
                bool wellFormed = _context.Arq.TryTakeAck(header, body);
                ReportDelivery(nowMs);
                return wellFormed;

            case FrameKind.Readings or FrameKind.RoutedSchedule or FrameKind.Estimates or FrameKind.Handoff
                or FrameKind.Fragment or FrameKind.Detections or FrameKind.Summary:
                return _protocol is IArqReceiver receiver && _context.Arq.TryReceive(receiver, header, body, nowMs);

            case FrameKind.Health:
            case FrameKind.TelemetryBatch:
            case FrameKind.Survey:
                return _telemetry != null && _telemetry.TryHandle(header, body, nowMs);

            default:
                return _protocol.TryHandle(header, body, nowMs);
        }
    }

    protected override void Read(int value, long nowMs) => _ownSensor?.Read(value, nowMs);

    protected override void Tick(long nowMs)
    {
        if (_ownSensor != null && nowMs >= _ownSensor.NextMs)
        {
            _ownSensor.Tick(nowMs);
        }

        if (nowMs >= _context.Scheduler.NextMs)
        {
            _context.Scheduler.Tick(nowMs);
        }

        if (nowMs >= _context.Arq.NextMs)
        {
            _context.Arq.Tick(nowMs);
            ReportDelivery(nowMs);
        }

        if (nowMs >= _protocol.NextMs)
        {
            _protocol.Tick(nowMs);
        }

        if (_telemetry != null && nowMs >= _telemetry.NextMs)
        {
            _telemetry.Tick(nowMs);
        }
    }

    protected override long NextTickMs()
    {
        long nextMs = _protocol.NextMs;
        nextMs = _context.Scheduler.NextMs < nextMs ? _context.Scheduler.NextMs : nextMs;
        nextMs = _context.Arq.NextMs < nextMs ? _context.Arq.NextMs : nextMs;
        nextMs = _telemetry != null && _telemetry.NextMs < nextMs ? _telemetry.NextMs : nextMs;
        return _ownSensor != null && _ownSensor.NextMs < nextMs ? _ownSensor.NextMs : nextMs;
    }

    private void ReportDelivery(long nowMs)
    {
        Delivery delivery = _context.Arq.TakeDelivery();
        if (delivery != Delivery.Unknown)
        {
            _protocol.TakeOutcome(delivery == Delivery.Delivered, nowMs);
        }
    }

    private void TakeReport(int sensorAddress, ReportMessage report, int lastStep, long nowMs)
    {
        long[] samples = report.Samples;
        int count = report.Count;
        for (int i = 0, step = lastStep - count + 1; i < count; i++, step++)
        {
            long sample = samples[i];
            if (sample != Sample.None)
            {
                _telemetry?.TakeSample(sensorAddress, step, sample, nowMs);
                _protocol.TakeSample(sensorAddress, step, sample, nowMs);
            }
        }
    }
}
