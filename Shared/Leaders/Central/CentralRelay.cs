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
    private long _nextMs = Timetable.Never;

    public CentralRelay(Station station)
    {
        _station = station;
        _route = new RouteMessage(station.Time.MostHops);
        _order = new OrderMessage(station.Time.Slots);
    }

    public override long NextMs => _nextMs;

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
        _nextMs = _station.Time.EndOf(step) + _station.Time.GatherMs;
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        int ticket = body.Read(8);
        if (header.Kind == FrameKind.Readings && _passing.TryRead(body, header.Source))
        {
            if (_station.Courier.Acknowledge(header, ticket))
            {
                Forward(_passing, header.Step);
            }

            return true;
        }

        if (header.Kind == FrameKind.RoutedOrder && _route.TryRead(body) && _order.TryRead(body))
        {
            if (_station.Courier.Acknowledge(header, ticket))
            {
                OrderRouting.Pass(_station, _route, _order, header.Step);
            }

            return true;
        }

        return false;
    }

    public override void Tick(long nowMs)
    {
        Forward(_own, _ownStep);
        _own.Count = 0;
        _nextMs = Timetable.Never;
    }

    private void Forward(ReadingsMessage readings, int step)
    {
        readings.Write(_station.Courier.Compose(), _station.Address);
        _station.Courier.SendUpstream(FrameKind.Readings, step);
    }
}
