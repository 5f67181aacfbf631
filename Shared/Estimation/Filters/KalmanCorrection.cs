using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// An iterated Kalman update of a Gaussian by the linear readings. Each round starts from the prior again, about the last round's
/// answer and with a gate a quarter as wide, so clutter that fitted the wide prior falls out.
/// </summary>
internal sealed class KalmanCorrection
{
    private const int MaxRounds = 6;

    public readonly Gaussian Prior = new();
    public readonly Gaussian Posterior = new();

    /// <summary>Updates <see cref="Prior"/> by <paramref name="likelihood"/>, built about the given point and spread.</summary>
    public void Run(ReadingSet readings, QuadraticLikelihood likelihood, int x, int y, long spread)
    {
        for (int round = 1; ; round++)
        {
            Apply(likelihood, x, y, spread);
            long settled = Posterior.Spread();
            if (round == MaxRounds || (round > 1 && spread <= 2 * settled))
            {
                return;
            }

            x = Posterior.Mean[0];
            y = Posterior.Mean[1];
            spread = Fixed.Max(spread >> 2, settled);
            likelihood.Refine(readings, x, y, spread);
        }
    }

    private void Apply(QuadraticLikelihood likelihood, int x, int y, long spread)
    {
        Posterior.CopyFrom(Prior);
        int[] mean = Posterior.Mean;
        for (int k = 0; k < likelihood.LinearCount; k++)
        {
            long slopeXQ12 = likelihood.SlopeXQ12[k];
            long slopeYQ12 = likelihood.SlopeYQ12[k];
            long movedQ8 = (((slopeXQ12 * (mean[0] - x)) + (slopeYQ12 * (mean[1] - y))) / spread) >> 4;
            Posterior.Condition(Fixed.Clamp(likelihood.ResidualQ8[k] + movedQ8, -1 << 30, 1 << 30), slopeXQ12, slopeYQ12, spread);
        }
    }
}
