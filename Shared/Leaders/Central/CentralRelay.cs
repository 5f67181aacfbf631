using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>
/// Protocol <c>central</c> on a leader other than the gateway: it sends its sensors' readings towards the gateway, one frame
/// a step, and passes the gateway's orders on.
/// </summary>
internal sealed class CentralRelay : Protocol
{
    private readonly Station _station;
    private readonly ReadingsMessage _own = new();
    private readonly ReadingsMessage _passing = new();
    private readonly RouteMessage _route;
    private readonly OrderMessage _order;
    private int _ownStep;

    public CentralRelay(Station station)
    {
        _station = station;
        _route = new RouteMessage(station.Time.MostHops);
        _order = new OrderMessage(station.Time.Slots);
    }

    public override bool IsEngaged => _own.Count != 0;

    public override void Begin(long nowMs)
    {
    }

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        if (_own.Count == ReadingsMessage.MostReadings || (_own.Count != 0 && step != _ownStep))
        {
            Tick(nowMs);
        }

        _own.Add(sensorAddress, sample);
        _ownStep = step;
        NextMs = _station.Time.EndOf(step) + _station.Time.GatherMs;
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        int ticket = body.Read(8);
        if (header.Kind == FrameKind.Readings && _passing.TryRead(body, header.Source))
        {
            if (_station.Courier.Acknowledge(header, ticket))
            {
                Forward(_passing, header.Step, nowMs);
            }

            return true;
        }

        if (header.Kind == FrameKind.RoutedOrder && _route.TryRead(body) && _order.TryRead(body))
        {
            if (_station.Courier.Acknowledge(header, ticket))
            {
                OrderRouting.Pass(_station, _route, _order, header.Step, nowMs);
            }

            return true;
        }

        return false;
    }

    public override void Tick(long nowMs)
    {
        Forward(_own, _ownStep, nowMs);
        _own.Count = 0;
        NextMs = Timetable.Never;
    }

    private void Forward(ReadingsMessage readings, int step, long nowMs)
    {
        readings.Write(_station.Courier.Compose(), _station.Address);
        _station.Courier.SendUpstream(FrameKind.Readings, step, nowMs);
    }
}
