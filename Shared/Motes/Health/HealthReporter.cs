using NanoMote.Coding;

namespace NanoMote.Motes;

/// <summary>Says when a mote's health is due, and gathers it. Motes take turns by their addresses.</summary>
internal sealed class HealthReporter(MoteConfig config, MotePorts ports, MoteHealth health, NetworkClock clock, SensorDuty? duty)
{
    // The first report comes within so many steps of a boot, so that the operator soon learns of it.
    private const int FirstSteps = 8;

    public readonly HealthMessage Message = new();

    /// <summary>When <see cref="Gather"/> is next due.</summary>
    public long NextMs = Timetable.Never;

    private readonly MoteConfig _config = config;
    private readonly MotePorts _ports = ports;
    private readonly MoteHealth _health = health;
    private readonly NetworkClock _clock = clock;
    private readonly SensorDuty? _duty = duty;
    private long _begunMs;

    /// <summary>A leader refuses frames up to the step after its boot, so the first report waits for two steps.</summary>
    public void Begin(long nowMs)
    {
        _begunMs = _ports.Clock.NowMs();
        Await(_config.Timetable.StepEndedBy(nowMs) + 2, FirstSteps);
    }

    /// <summary>Fills <see cref="Message"/>.</summary>
    public void Gather(long nowMs)
    {
        HealthMessage message = Message;
        message.Set(HealthFigure.UptimeS, (_ports.Clock.NowMs() - _begunMs) / 1000);
        message.Set(HealthFigure.ClockErrorUs, _clock.LastErrorUs < 0 ? -_clock.LastErrorUs : _clock.LastErrorUs);
        message.Set(HealthFigure.ClockAgeS, _config.Time.Depth == 0 ? 0 : _clock.UncorrectedMs / 1000);
        message.Set(HealthFigure.MeasuredSteps, _duty == null ? 0 : _duty.MeasuredSteps);
        message.Set(HealthFigure.Malformed, _health.Malformed);
        message.Set(HealthFigure.Foreign, _health.Foreign);
        message.Set(HealthFigure.Unauthenticated, _health.Unauthenticated);
        message.Set(HealthFigure.Replayed, _health.Replayed);
        message.Set(HealthFigure.Late, _health.Late);
        message.Set(HealthFigure.Undelivered, _health.Undelivered);
        message.Set(HealthFigure.Overruns, _health.Overruns);
        if (_ports.Diagnostics is { } board)
        {
            message.Set(HealthFigure.Resets, board.Resets);
            message.Set(HealthFigure.FreeHeapBytes, board.FreeHeapBytes);
            message.Set(HealthFigure.WorstStepMs, board.TakeWorstStepMs());
            message.Set(HealthFigure.SensorFailures, board.SensorFailures);
            message.Set(HealthFigure.RadioFailures, board.RadioFailures);
            message.Set(HealthFigure.RadioDrops, board.RadioDrops);
        }

        Await(_config.Timetable.StepEndedBy(nowMs), _config.HealthSteps);
    }

    /// <summary>Gathers a sensor's health and sends it to its leader, adding failures that the driver cannot see.</summary>
    public void Send(Link link, int leader, long nowMs, int sensorFailures)
    {
        Gather(nowMs);
        Message.Values[(int)HealthFigure.SensorFailures] += sensorFailures;
        Message.Write(link.Compose());
        link.Send(FrameKind.Health, leader, _config.Timetable.StepEndedBy(nowMs));
    }

    /// <summary>Waits for this mote's next turn after a step, between that step's filter and its schedule.</summary>
    private void Await(int afterStep, int period)
    {
        Timetable time = _config.Timetable;
        int step = afterStep + period - (int)(((long)afterStep + _config.Address) % period);
        NextMs = time.EndOf(step) + ((time.FilterMs + time.ScheduleMs) / 2);
    }
}
