using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>Decides when a leader that has no checkpoint needs one, and counts its requests for it.</summary>
internal sealed class Resynchroniser(ProtocolContext context)
{
    // The requests after which a leader gives up, until the next schedule or vector prompts it again. A choice, not derived.
    private const int Tries = 6;

    private readonly ProtocolContext _context = context;
    private int _triesLeft;
    private int _scheduleStep = int.MinValue;

    /// <summary>Whether a schedule is new, and names a sensor of this leader's or, at the gateway, only those in reach.</summary>
    public bool IsPromptedBy(ScheduleMessage schedule, int step)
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

    /// <summary>Whether this is the gateway, and a frame is a vector from a leader so near that it can follow too.</summary>
    public bool IsPromptedBy(FrameHeader header)
    {
        Neighbourhood known = _context.Known;
        int leader = _context.IsGateway ? Neighbourhood.Find(known.LeaderAddress, header.Source) : -1;
        return leader >= 0 && header.Kind == FrameKind.Vector
            && IsWithin(known.LeaderX[leader], known.LeaderY[leader], _context.Config.GatewayReach / 2);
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
