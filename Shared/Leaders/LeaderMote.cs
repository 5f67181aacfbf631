using NanoMote.Coding;
using NanoMote.Motes;
using NanoMote.Numerics;

namespace NanoMote.Leaders;

/// <summary>A class A mote. It always listens, runs its part of a protocol, and may carry a sensor of its own.</summary>
internal sealed class LeaderMote : Mote, IReportSink
{
    private readonly SensorDuty? _ownSensor;
    private readonly Station _station;
    private readonly Protocol _protocol;
    private readonly ReportMessage _report;
    private readonly OrderMessage _order;
    private readonly Correspondent? _correspondent;

    public LeaderMote(MoteConfig mote, LeaderConfig config, MotePorts ports, IUplink uplink)
        : base(mote, ports)
    {
        _ownSensor = mote.Sensor == null ? null : new SensorDuty(mote, mote.Sensor, ports.Sensor, this);
        _station = new Station(mote, config, Link, Health, Timekeeper.Clock, _ownSensor, uplink);
        _report = new ReportMessage(mote.Timetable.VectorSteps);
        _order = new OrderMessage(mote.Timetable.Slots);
        _correspondent = mote.HealthSteps != 0 || config.ForwardsReadings || _station.Stream != null
            ? new Correspondent(mote, ports, _station, _ownSensor)
            : null;
        _protocol = config.ProtocolAddon?.CreateProtocol(_station) ?? config.Protocol switch
        {
            ProtocolKind.Parallel or ProtocolKind.Leader => new ParallelProtocol(_station),
            ProtocolKind.Mixture => new MixtureProtocol(_station),
            ProtocolKind.Closest => new ClosestProtocol(_station),
            _ => _station.IsGateway
                ? config.Addon?.CreateGateway(_station) ?? new CentralGateway(_station)
                : new CentralRelay(_station),
        };
    }

    public Protocol Protocol => _protocol;

    /// <inheritdoc cref="Protocol.IsEngaged"/>
    public bool IsEngaged => _protocol.IsEngaged;

    public void Deliver(ReportMessage report, int step, long nowMs) => TakeReport(_station.Address, report, step, nowMs);

    protected override void Begin(long nowMs)
    {
        Listen(true);
        _ownSensor?.Begin(nowMs);
        _correspondent?.Begin(nowMs);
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

            case FrameKind.Order:
                if (!_order.TryRead(body))
                {
                    return false;
                }

                _ownSensor?.Obey(_order, header.Step, nowMs);
                _station.Stream?.Order(header.Step, _order);
                _protocol.HearOrder(header, _order, nowMs);
                return true;

            case FrameKind.Receipt:
                bool wellFormed = _station.Courier.TryTakeReceipt(header, body);
                PassOutcome(nowMs);
                return wellFormed;

            case FrameKind.Health:
            case FrameKind.Bulletin:
            case FrameKind.Survey:
                return _correspondent != null && _correspondent.TryHandle(header, body, nowMs);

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

        if (nowMs >= _station.Orders.NextMs)
        {
            _station.Orders.Tick(nowMs);
        }

        if (nowMs >= _station.Courier.NextMs)
        {
            _station.Courier.Tick(nowMs);
            PassOutcome(nowMs);
        }

        if (nowMs >= _protocol.NextMs)
        {
            _protocol.Tick(nowMs);
        }

        if (_correspondent != null && nowMs >= _correspondent.NextMs)
        {
            _correspondent.Tick(nowMs);
        }
    }

    protected override long NextTickMs()
    {
        long nextMs = _protocol.NextMs;
        if (_station.Orders.NextMs < nextMs)
        {
            nextMs = _station.Orders.NextMs;
        }

        if (_station.Courier.NextMs < nextMs)
        {
            nextMs = _station.Courier.NextMs;
        }

        if (_correspondent != null && _correspondent.NextMs < nextMs)
        {
            nextMs = _correspondent.NextMs;
        }

        return _ownSensor == null ? nextMs : Fixed.Min(nextMs, _ownSensor.NextMs);
    }

    private void PassOutcome(long nowMs)
    {
        Outcome outcome = _station.Courier.TakeOutcome();
        if (outcome != Outcome.None)
        {
            _protocol.TakeOutcome(outcome == Outcome.Delivered, nowMs);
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
                _correspondent?.TakeSample(sensorAddress, step, sample, nowMs);
                _protocol.TakeSample(sensorAddress, step, sample, nowMs);
            }
        }
    }
}
