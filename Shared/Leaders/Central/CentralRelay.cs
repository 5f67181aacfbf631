using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// Protocol <c>central</c> on a leader other than the gateway: it sends its sensors' readings towards the gateway, one frame
/// a step, and passes the gateway's schedules on.
/// </summary>
internal sealed class CentralRelay : Protocol, IArqReceiver
{
    private readonly ProtocolContext _context;
    private readonly ReadingsMessage _own = new();
    private readonly ReadingsMessage _passing = new();
    private readonly RouteMessage _route;
    private readonly ScheduleMessage _schedule;
    private int _ownStep;
    private long _nextMs = Timetable.Never;

    public CentralRelay(ProtocolContext context)
    {
        _context = context;
        _route = new RouteMessage(context.Time.MaxHops);
        _schedule = new ScheduleMessage(context.Time.Slots);
    }

    public override long NextMs => _nextMs;

    public override bool IsEngaged => _own.Count != 0;

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (_own.Count == ReadingsMessage.MaxReadings || (_own.Count != 0 && step != _ownStep))
        {
            Tick(nowMs);
        }

        _own.Add(sensorAddress, sample);
        _ownStep = step;
        _nextMs = _context.Time.EndOf(step) + _context.Time.GatherMs;
    }

    public bool TryRead(FrameHeader header, BitReader body) => header.Kind == FrameKind.Readings
        ? _passing.TryRead(body, header.Source)
        : header.Kind == FrameKind.RoutedSchedule && _route.TryRead(body) && _schedule.TryRead(body);

    public void Accept(FrameHeader header, long nowMs)
    {
        if (header.Kind == FrameKind.Readings)
        {
            Forward(_passing, header.Step);
        }
        else
        {
            ScheduleRouting.Pass(_context, _route, _schedule, header.Step);
        }
    }

    public override void Tick(long nowMs)
    {
        Forward(_own, _ownStep);
        _own.Count = 0;
        _nextMs = Timetable.Never;
    }

    private void Forward(ReadingsMessage readings, int step)
    {
        readings.Write(_context.Arq.Compose(), _context.Address);
        _context.Arq.SendUpstream(FrameKind.Readings, step);
    }
}
