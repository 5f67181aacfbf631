using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Notices that a cloud no longer holds the target, in two ways. Doubt sums the surprise beyond an allowance, and sees
/// readings that contradict the cloud. Drift sums the pulls, and sees readings that each pass but keep pointing one way,
/// as when the cloud has fallen behind, or passed a sensor on the wrong side.
/// </summary>
internal sealed class LossDetector
{
    // From four readings on, the worst of a step is excused, so one broken sensor raises no doubt. With fewer, the
    // allowance covers one in four. Either way it takes three misfits together to lose a track.
    private const int Quorum = 4;
    private const int QuorumAllowanceQ8 = 640;
    private const int LoneAllowanceQ8 = 896;
    private const int MostDoubtQ8 = 18 << 8;

    // The drift's squared length may be this many times its mean.
    private const int DriftRatio = 10;

    private int _doubtQ8;
    private long _driftXQ8;
    private long _driftYQ8;
    private long _driftVarianceQ16;

    public bool IsCalm => _doubtQ8 == 0;

    public void Reset()
    {
        _doubtQ8 = 0;
        _driftXQ8 = 0;
        _driftYQ8 = 0;
        _driftVarianceQ16 = 0;
    }

    /// <summary>Writes the state as four small numbers.</summary>
    public void Save(int[] codes, int at)
    {
        codes[at] = (_doubtQ8 + 128) >> 8;
        codes[at + 1] = (int)((_driftXQ8 + 128) >> 8);
        codes[at + 2] = (int)((_driftYQ8 + 128) >> 8);
        codes[at + 3] = (Fixed.Sqrt(_driftVarianceQ16) + 128) >> 8;
    }

    /// <summary>Takes the state from four numbers, each up to 2^20 in size.</summary>
    public void Load(int[] codes, int at)
    {
        _doubtQ8 = codes[at] << 8;
        _driftXQ8 = codes[at + 1] << 8;
        _driftYQ8 = codes[at + 2] << 8;
        _driftVarianceQ16 = ((long)codes[at + 3] * codes[at + 3]) << 16;
    }

    /// <summary>Adds a step. True if the track is lost.</summary>
    public bool Add(Agreement step)
    {
        int witnesses = step.Witnesses;
        int doubtQ8 = _doubtQ8 + step.SurpriseQ8
            - (witnesses < Quorum ? witnesses * LoneAllowanceQ8 : step.WorstQ8 + ((witnesses - 1) * QuorumAllowanceQ8));
        _doubtQ8 = doubtQ8 < 0 ? 0 : doubtQ8;

        // The drift keeps three quarters of itself from step to step.
        long x = _driftXQ8 = (_driftXQ8 * 3 / 4) + step.PullXQ8;
        long y = _driftYQ8 = (_driftYQ8 * 3 / 4) + step.PullYQ8;
        _driftVarianceQ16 = (_driftVarianceQ16 * 9 / 16) + (step.Pulls << 16);
        return doubtQ8 >= MostDoubtQ8 || (x * x) + (y * y) > (DriftRatio * _driftVarianceQ16) + (1 << 16);
    }
}
