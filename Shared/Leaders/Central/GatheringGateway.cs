using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>What any gateway of protocol <c>central</c> does: it gathers each step's readings, and orders the sensors.</summary>
internal abstract class GatheringGateway : SteppedProtocol
{
    // An order holds this long and is repeated halfway, so that one lost frame leaves no gap.
    private const int OrderSteps = 8;

    private readonly OrderRouting _routing;
    private readonly OrderMessage _order;
    private readonly ReadingsMessage _message = new();

    // The step after which the last order went out.
    private int _orderStep;

    protected GatheringGateway(Station station)
        : base(station, station.Time.FilterMs)
    {
        _routing = new OrderRouting(station);
        _order = new OrderMessage(station.Time.Slots);
    }

    public override void Begin(long nowMs)
    {
        int step = Station.Time.StepEndedBy(nowMs);
        Open(step);
        Await(step + 1);
    }

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        CatchUp(step, nowMs);
        int sensor = Neighbourhood.Find(Station.Known.SensorAddress, sensorAddress);
        if (step != Step || sensor < 0)
        {
            Station.Health.Late++;
        }
        else
        {
            Take(sensor, Station.ValueOf(sensor, sample), Sample.AgeQ8(sample));
        }
    }

    public override bool TryHandle(FrameHeader header, BitReader body, long nowMs)
    {
        int ticket = body.Read(8);
        if (header.Kind != FrameKind.Readings || !_message.TryRead(body, header.Source))
        {
            return false;
        }

        if (Station.Courier.Acknowledge(header, ticket))
        {
            for (int i = 0; i < _message.Count; i++)
            {
                TakeSample(_message.Sensors[i], header.Step, _message.Samples[i], nowMs);
            }
        }

        return true;
    }

    public override void Tick(long nowMs)
    {
        Close(Step);
        MoveOn(nowMs);
    }

    /// <summary>The gateway starts work, after so many steps.</summary>
    protected abstract void Open(int step);

    /// <summary>Takes a reading of the present step from a sensor, given by its index.</summary>
    protected abstract void Take(int sensor, int value, int ageQ8);

    /// <summary>The step's readings are in.</summary>
    protected abstract void Close(int step);

    /// <summary>Orders the sensors for the next step, if that is needed or the last order is half spent.</summary>
    protected void Order(SensorSelector awake, int step, bool isNeeded)
    {
        if (isNeeded || step - _orderStep >= OrderSteps / 2)
        {
            awake.Fill(_order, OrderSteps);
            _routing.Send(_order, awake, step);
            _orderStep = step;
        }
    }

    protected void CallSearch(SensorSelector audience, int step)
    {
        _order.CallSearch(SensorDuty.AlertSteps);
        _routing.Send(_order, audience, step);
    }
}
