using NanoMote.Coding;

namespace NanoMote.Leaders;

/// <summary>Decides when a leader that is out of step needs the checkpoint, and counts its requests for it.</summary>
internal sealed class Joiner
{
    private const int Tries = 6;

    private readonly Station _station;
    private int _triesLeft;
    private int _orderStep = int.MinValue;

    public Joiner(Station station)
    {
        _station = station;
    }

    /// <summary>
    /// Whether an order is new, and names a sensor of this leader's or, for the gateway, only sensors in its reach.
    /// </summary>
    public bool IsCalledBy(OrderMessage order, int step)
    {
        if (order.Count == 0 || step == _orderStep)
        {
            return false;
        }

        _orderStep = step;
        Neighbourhood known = _station.Known;
        bool allInReach = _station.IsGateway;
        for (int i = 0; i < order.Count; i++)
        {
            int sensor = Neighbourhood.Find(known.SensorAddress, order.Sensors[i]);
            if (sensor >= 0 && known.Owns(sensor))
            {
                return true;
            }

            allInReach = allInReach && sensor >= 0
                && IsWithin(known.Sensors.X[sensor], known.Sensors.Y[sensor], _station.Config.GatewayReach);
        }

        return allInReach;
    }

    /// <summary>Whether this is the gateway, and near enough to follow whatever happens in a leader's cluster.</summary>
    public bool IsCalledByVectorOf(int address)
    {
        Neighbourhood known = _station.Known;
        int leader = _station.IsGateway ? Neighbourhood.Find(known.LeaderAddress, address) : -1;
        return leader >= 0 && IsWithin(known.LeaderX[leader], known.LeaderY[leader], _station.Config.GatewayReach / 2);
    }

    public void Begin() => _triesLeft = Tries;

    /// <summary>Asks once: first the lead alone, and then anyone. False if that was the last try.</summary>
    public bool Ask(VectorExchange exchange, long nowMs)
    {
        exchange.Request(_triesLeft != Tries, _station.Time.StepEndedBy(nowMs));
        return --_triesLeft > 0;
    }

    private bool IsWithin(int x, int y, long reach) => _station.Known.SquareDistance(_station.Known.Self, x, y) <= reach * reach;
}
