using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>Decides when a leader that is out of step needs the checkpoint, and counts its requests for it.</summary>
internal sealed class Resynchroniser
{
    private const int Tries = 6;

    private readonly ProtocolContext _context;
    private int _triesLeft;
    private int _scheduleStep = int.MinValue;

    public Resynchroniser(ProtocolContext context)
    {
        _context = context;
    }

    /// <summary>
    /// Whether an order is new, and names a sensor of this leader's or, for the gateway, only sensors in its reach.
    /// </summary>
    public bool IsCalledBy(ScheduleMessage schedule, int step)
    {
        if (schedule.Count == 0 || step == _scheduleStep)
        {
            return false;
        }

        _scheduleStep = step;
        Neighbourhood known = _context.Known;
        bool allInReach = _context.IsGateway;
        for (int i = 0; i < schedule.Count; i++)
        {
            int sensor = Neighbourhood.Find(known.SensorAddress, schedule.Sensors[i]);
            if (sensor >= 0 && known.Owns(sensor))
            {
                return true;
            }

            allInReach = allInReach && sensor >= 0
                && IsWithin(known.Sensors.X[sensor], known.Sensors.Y[sensor], _context.Config.GatewayReach);
        }

        return allInReach;
    }

    /// <summary>Whether this is the gateway, and near enough to follow whatever happens in a leader's cluster.</summary>
    public bool IsCalledByVectorOf(int address)
    {
        Neighbourhood known = _context.Known;
        int leader = _context.IsGateway ? Neighbourhood.Find(known.LeaderAddress, address) : -1;
        return leader >= 0 && IsWithin(known.LeaderX[leader], known.LeaderY[leader], _context.Config.GatewayReach / 2);
    }

    public void Begin() => _triesLeft = Tries;

    /// <summary>Asks once: first the lead alone, and then anyone. False if that was the last try.</summary>
    public bool Ask(VectorExchange exchange, long nowMs)
    {
        exchange.Request(_triesLeft != Tries, _context.Time.StepEndedBy(nowMs));
        return --_triesLeft > 0;
    }

    private bool IsWithin(int x, int y, long reach) => _context.Known.SquareDistance(_context.Known.Self, x, y) <= reach * reach;
}
