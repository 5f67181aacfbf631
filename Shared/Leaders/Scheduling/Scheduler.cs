using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Leaders;

/// <summary>Holds a schedule until the sensors are listening, then broadcasts it, to the leader's own sensor too.</summary>
internal sealed class Scheduler
{
    /// <summary>When <see cref="Tick"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    private readonly ScheduleMessage _schedule;
    private readonly Link _link;
    private readonly Timetable _time;
    private readonly SensorDuty? _ownSensor;
    private readonly GatewayStream? _stream;
    private int _step;

    public Scheduler(Link link, Timetable timetable, SensorDuty? ownSensor, GatewayStream? stream)
    {
        _schedule = new ScheduleMessage(timetable.Slots);
        _link = link;
        _time = timetable;
        _ownSensor = ownSensor;
        _stream = stream;
    }

    /// <summary>Takes the schedule that follows <paramref name="step"/>, in place of any that is waiting.</summary>
    public void Post(ScheduleMessage schedule, int step)
    {
        _schedule.CopyFrom(schedule);
        _step = step;
        NextMs = _time.EndOf(step) + _time.ScheduleMs;
    }

    public void Withdraw() => NextMs = Timetable.Never;

    public void Tick(long nowMs)
    {
        NextMs = Timetable.Never;
        _schedule.Write(_link.Compose());
        _link.Send(FrameKind.Schedule, FrameHeader.Everyone, _step);
        _ownSensor?.Obey(_schedule, _step, nowMs);
        _stream?.Schedule(_step, _schedule);
    }
}
