using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>Decides when a cloud is resampled, and how far its copies are scattered. Both depend on the motion model.</summary>
internal sealed class Regulariser
{
    /// <summary>The cloud is resampled when its effective size is below this share of its particles.</summary>
    public readonly int MinEffectivePercent;

    private readonly long[] _covariance = new long[4];
    private readonly int[] _root = new int[4];
    private readonly long _bandwidthQ8;
    private readonly int _headingSigma;
    private readonly bool _scattersVelocities;

    public Regulariser(int particles, MotionModel motion)
    {
        _scattersVelocities = motion.IsContinuous;
        MinEffectivePercent = motion.IsContinuous ? FilterTuning.ResamplePercent
            : motion.HasOneSpeed ? FilterTuning.OneSpeedResamplePercent : FilterTuning.WholeStepResamplePercent;

        int thirdLnQ16 = -Fixed.LnQ16(particles) / 3;
        _bandwidthQ8 = Fixed.Exp(motion.IsContinuous ? FilterTuning.JitterQ8 : FilterTuning.WholeStepJitterQ8, thirdLnQ16);

        // This does not follow the cloud's own spread of headings, which is least when a turn has left few that fit.
        _headingSigma = motion.HasOneSpeed ? (int)Fixed.Clamp(Fixed.Exp(8L * motion.Wander, thirdLnQ16), 1, Trig.Radian) : 0;
    }

    /// <summary>
    /// Resamples a cloud that <see cref="WeightUpdate"/> has just weighed. <paramref name="spread"/> is its spread before that,
    /// or 0 to leave the copies where their parents are.
    /// </summary>
    public void Resample(ParticleCloud cloud, long totalWeight, Estimate moments, long spread, SeededRandom random)
    {
        if (spread != 0)
        {
            // The scatter is never narrower than the gaps between the particles were.
            long gap = spread * spread / cloud.Count;
            _covariance[0] = ((moments.VarX >> 8) * _bandwidthQ8) + gap;
            _covariance[2] = (moments.CovXY >> 8) * _bandwidthQ8;
            _covariance[3] = ((moments.VarY >> 8) * _bandwidthQ8) + gap;
            Matrix.Cholesky(_covariance, _root, 2);
        }

        long velocitySigma = _scattersVelocities ? Fixed.Sqrt(((moments.VarVelocity * _bandwidthQ8) >> 8) + 1) : 0;
        SystematicResampler.Resample(cloud, totalWeight, spread == 0 ? null : _root, velocitySigma, _headingSigma, random);
    }
}
