using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Notices readings that keep pulling the cloud one way, though each alone passes the gate: the sign of a cloud that has
/// fallen behind its target. It sums each step's pull, in standard deviations, with a memory of about four steps.
/// </summary>
internal sealed class DriftDetector
{
    // The sum's standard deviation is 1.5 when all is well, and up to 2.1 when the sensors lie in one direction.
    private const long LimitQ8 = 8 << 8;

    private long _xQ8;
    private long _yQ8;

    public void Reset()
    {
        _xQ8 = 0;
        _yQ8 = 0;
    }

    /// <summary>Adds a step. True, and the sum starts again, when the drift is too large for chance.</summary>
    public bool Add(QuadraticLikelihood likelihood)
    {
        // The pull b has covariance A + A^2.
        long traceQ12 = (likelihood.AxxQ24 + likelihood.AyyQ24) >> 12;
        long noiseQ12 = Fixed.Sqrt((traceQ12 << 11) + (((traceQ12 >> 2) * (traceQ12 >> 2)) * 6)) + 16;
        long x = _xQ8 = (_xQ8 * 3 / 4) + (likelihood.BxQ20 / noiseQ12);
        long y = _yQ8 = (_yQ8 * 3 / 4) + (likelihood.ByQ20 / noiseQ12);
        if ((x * x) + (y * y) < LimitQ8 * LimitQ8)
        {
            return false;
        }

        Reset();
        return true;
    }
}
