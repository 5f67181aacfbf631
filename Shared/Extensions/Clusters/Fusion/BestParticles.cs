using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>The mean of the leaders' best particles, each weighed by 1 / (cost + delta)^2 (Vemula 7.4.2).</summary>
internal sealed class BestParticles
{
    private long _total;
    private long _x;
    private long _y;
    private long _spread;

    public void Add(Gaussian2D best, int cost)
    {
        long rootQ8 = (FusionTuning.Delta << 8) / (cost + FusionTuning.Delta);
        long weight = (rootQ8 * rootQ8) + 1;
        _total += weight;
        _x += weight * best.X;
        _y += weight * best.Y;
        _spread += weight * best.A;
    }

    /// <summary>Makes the mean a summary as wide as the leaders' clouds, and starts again. False if there is none.</summary>
    public bool TryTake(SummaryMessage result)
    {
        if (_total == 0)
        {
            return false;
        }

        long spread = Fixed.Max(_spread / _total, 1);
        result.Parts[0].Set(_x / _total, _y / _total, spread, 0, spread);
        result.Count = 1;
        result.HasPrediction = false;
        _total = _x = _y = _spread = 0;
        return true;
    }
}
