using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>
/// Bursty loss, as a Gilbert channel in continuous time: each receiver is deaf in intervals of exponential length.
/// </summary>
internal sealed class Fading(FaultSpec faults, int boards, Random random)
{
    private readonly (long TimeUs, bool Deaf)?[] _lastSeen = new (long, bool)?[boards];

    /// <summary>Draws a receiver's state, given the one in which it was last seen.</summary>
    public bool IsDeaf(int address, long nowUs)
    {
        double share = faults.BurstLoss;
        if (share is 0 or 1)
        {
            return share == 1;
        }

        double chance = share;
        if (_lastSeen[address] is (long thenUs, bool wasDeaf))
        {
            double memory = Math.Exp((thenUs - nowUs) / 1e6 / (faults.BurstS * (1 - share)));
            chance += ((wasDeaf ? 1 : 0) - share) * memory;
        }

        bool deaf = random.NextDouble() < chance;
        _lastSeen[address] = (nowUs, deaf);
        return deaf;
    }
}
