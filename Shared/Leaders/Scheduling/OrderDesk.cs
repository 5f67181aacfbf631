using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>Holds an order until the sensors are listening, then broadcasts it, to the leader's own sensor too.</summary>
internal sealed class OrderDesk
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    private readonly OrderMessage _order;
    private readonly Link _link;
    private readonly Timetable _time;
    private readonly SensorDuty? _ownSensor;
    private readonly GatewayStream? _stream;
    private int _step;

    public OrderDesk(Link link, Timetable timetable, SensorDuty? ownSensor, GatewayStream? stream)
    {
        _order = new OrderMessage(timetable.Slots);
        _link = link;
        _time = timetable;
        _ownSensor = ownSensor;
        _stream = stream;
    }

    /// <summary>Takes the order that follows <paramref name="step"/>, in place of any that is waiting.</summary>
    public void Post(OrderMessage order, int step)
    {
        _order.CopyFrom(order);
        _step = step;
        NextMs = _time.EndOf(step) + _time.OrderMs;
    }

    public void Withdraw() => NextMs = Timetable.Never;

    public void Tick(long nowMs)
    {
        NextMs = Timetable.Never;
        _order.Write(_link.Compose());
        _link.Send(FrameKind.Order, FrameHeader.Everyone, _step);
        _ownSensor?.Obey(_order, _step, nowMs);
        _stream?.Order(_step, _order);
    }
}
