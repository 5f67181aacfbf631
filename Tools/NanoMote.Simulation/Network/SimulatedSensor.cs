using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>A board's sensor port. It reads the world when the board's driver would, and answers as late.</summary>
internal sealed class SimulatedSensor(SimulatedBoard board, SimulatedNetwork network) : ISensor, ISimulatedEvent
{
    private readonly BoardPlan _board = network.Plan.Boards[board.Node.Address];
    private readonly Timetable _time = network.Plan.Timetable;

    // Numbers the requests, so that an event of one that has ended is ignored.
    private int _request;
    private double _reading;

    public bool IsMeasuring { get; private set; }

    public void Measure()
    {
        Rest();
        IsMeasuring = true;
        long nowUs = board.NowUs;
        board.Duty.LightSleep?.NoteMeasuring(true, nowUs);
        if (_board.ReadsAtMs(_time) is { } intoStepMs)
        {
            long stepUs = _time.StepMs * 1000L;
            long networkUs = board.Mote.NetworkUs;
            network.Events.Schedule(nowUs + (((intoStepMs * 1000L) + stepUs - (networkUs % stepUs)) % stepUs), this, _request);
        }
        else if (network.World.Measure(board.Node, nowUs / 1e6) is { } value)
        {
            _reading = value;
            network.Events.Schedule(nowUs + (long)(1000 * _board.DelayMs(value)), this, _request);
        }
    }

    public void Rest()
    {
        (IsMeasuring, _request) = (false, (_request + 1) & int.MaxValue);
        board.Duty.LightSleep?.NoteMeasuring(false, board.NowUs);
    }

    void ISimulatedEvent.Fire(int token)
    {
        if (token != _request)
        {
            return;
        }

        if (_board.ReadsAtMs(_time) is null)
        {
            board.Sense(_reading);
            return;
        }

        network.Events.Schedule(network.Events.NowUs + (_time.StepMs * 1000L), this, token);
        if (network.World.Measure(board.Node, network.Events.NowUs / 1e6) is { } value)
        {
            board.Sense(value);
        }
    }
}
