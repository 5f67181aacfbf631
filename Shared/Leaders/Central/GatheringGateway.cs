using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>What any gateway of protocol <c>central</c> does: it gathers readings, and schedules the sensors.</summary>
internal abstract class GatheringGateway : SteppedProtocol, IArqReceiver
{
    // A schedule holds this long and is repeated halfway, so that one lost frame leaves no gap. The length is not derived.
    private const int ScheduleSteps = 8;

    private readonly ScheduleRouting _routing;
    private readonly ScheduleMessage _schedule;
    private readonly ReadingsMessage _message = new();

    // The step after which the last schedule went out.
    private int _scheduleStep;

    protected GatheringGateway(ProtocolContext context)
        : base(context, context.Time.FilterMs)
    {
        _routing = new ScheduleRouting(context);
        _schedule = new ScheduleMessage(context.Time.Slots);
    }

    public override void TakeSample(int sensorAddress, int step, long sample, long nowMs)
    {
        int sensor = Neighbourhood.Find(Context.Known.SensorAddress, sensorAddress);
        if (!IsOnTime(step, nowMs) || sensor < 0)
        {
            Context.Health.Late++;
        }
        else
        {
            Take(sensor, Context.ValueOf(sensor, sample), Sample.AgeQ8(sample));
        }
    }

    public bool TryRead(FrameHeader header, BitReader body) =>
        header.Kind == FrameKind.Readings && _message.TryRead(body, header.Source);

    public void Accept(FrameHeader header, long nowMs)
    {
        for (int i = 0; i < _message.Count; i++)
        {
            TakeSample(_message.Sensors[i], header.Step, _message.Samples[i], nowMs);
        }
    }

    public override void Tick(long nowMs)
    {
        Close(Step);
        MoveOn(nowMs);
    }

    /// <summary>Takes a reading of the present step from a sensor, given by its index.</summary>
    protected abstract void Take(int sensor, int value, int ageQ8);

    /// <summary>The step's readings are in.</summary>
    protected abstract void Close(int step);

    /// <summary>Schedules the sensors for the next step, if that is needed or the last schedule is half spent.</summary>
    protected void Schedule(SensorSelector awake, int step, bool isNeeded)
    {
        if (isNeeded || step - _scheduleStep >= ScheduleSteps / 2)
        {
            awake.Fill(_schedule, ScheduleSteps);
            _routing.Send(_schedule, awake, step);
            _scheduleStep = step;
        }
    }

    protected void CallSearch(SensorSelector chosen, int step)
    {
        _schedule.CallSearch(SensorDuty.AlertSteps);
        _routing.Send(_schedule, chosen, step);
    }
}
