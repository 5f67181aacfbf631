using NanoMote.Numerics;

namespace NanoMote.Estimation;

/// <summary>
/// Detects that a cloud no longer holds the target, by four tests. A fast CUSUM of the NIS finds readings that contradict the
/// cloud. A drift test sums the normalised innovations as vectors, and finds readings that pass the gate but keep pointing one
/// way, as when the cloud has fallen behind. A slow CUSUM of the NIS, which excuses no reading, finds a cloud on the target's
/// mirror image, where only one or two sensors can tell. A CUSUM of a log-likelihood ratio does the same for detectors. The
/// thresholds below are empirical, except where a derivation is given.
/// </summary>
internal sealed class LossDetector
{
    // The fast CUSUM. From four readings on, the worst of a step is excused, so that one broken sensor adds nothing; with fewer,
    // the allowance covers one outlier in four. An outlier counts 10, so three together lose a track and two do not.
    private const int Quorum = 4;
    private const int QuorumAllowanceQ8 = 640;
    private const int LoneAllowanceQ8 = 896;
    private const int MaxFastCusumQ8 = 18 << 8;

    // The drift's squared length may be this many times its mean. Particle kernels seldom fall behind, so for them most alarms at
    // the lower ratio would be false, and each costs a search.
    private const int DriftRatio = 10;
    private const int KernelDriftRatio = 14;

    // The slow CUSUM allows each reading this NIS (1.4, where a fit averages 1) times the square of its inflation.
    private const int SlowAllowanceQ8 = 360;
    private const int MaxSlowCusumQ8 = 20 << 8;
    private const int MaxTolerance = 1 << 12;

    // Being outside the area adds two nats to a negative log weight, as a reading with this NIS would.
    public const int OutsideNisQ8 = 4 << 8;

    // The detectors' CUSUM is twice the log-likelihood ratio of "half the bits are random" to the model, which is on the scale of
    // a NIS. A bit of negative log-likelihood c gives ln(1/2 + e^c / 4), which is at least c / 3 - ln(4/3), and c - ln 4.
    private const int Ln4ThirdsQ8 = 74;
    private const int Ln4Q8 = 355;

    /// <summary>Whether each step's readings are to go through <see cref="AddDetectors"/> first.</summary>
    public readonly bool HearsDetectors;

    /// <summary>
    /// How far the slow thresholds are raised, in eighths. It doubles with each alarm and falls in calm steps, so a broken sensor
    /// costs only a few searches.
    /// </summary>
    public int Tolerance;

    /// <summary>The tracker adds <see cref="OutsideNisQ8"/> to this between two steps.</summary>
    public int SlowCusumQ8;

    private readonly int _allowanceQ8;
    private readonly long _driftRatio;
    private int _detectorCusumQ8;
    private int _fastCusumQ8;
    private long _driftXQ8;
    private long _driftYQ8;
    private long _driftVarianceQ16;

    public LossDetector(SensorModel[] models, bool isForKernels)
    {
        _driftRatio = isForKernels ? KernelDriftRatio : DriftRatio;
        long trustQ12 = 1 << 24;
        bool anyAnalog = false;
        for (int i = 0; i < models.Length; i++)
        {
            anyAnalog |= models[i].IsSmooth;
            HearsDetectors |= models[i] is BinarySensor;
            trustQ12 = models[i].IsSmooth ? Fixed.Min(trustQ12, models[i].TrustQ12) : models[i].IsGraded ? 1 : trustQ12;
        }

        // Only readings of a distance have a mirror image. Without them the allowance covers an outlier, so the sum stays 0.
        trustQ12 = anyAnalog ? trustQ12 : 1;
        _allowanceQ8 = (int)Fixed.Min(((long)SlowAllowanceQ8 << 24) / (trustQ12 * trustQ12), InnovationStatistics.OutlierNisQ8);
    }

    public bool IsCalm => _fastCusumQ8 == 0;

    public void Reset()
    {
        _fastCusumQ8 = 0;
        SlowCusumQ8 = 0;
        _detectorCusumQ8 = 0;
        _driftXQ8 = 0;
        _driftYQ8 = 0;
        _driftVarianceQ16 = 0;
    }

    /// <summary>
    /// Writes the state as six small numbers. The fifth is the slow CUSUM or, if that is less, minus the detectors'.
    /// </summary>
    public void Save(int[] codes, int at)
    {
        codes[at] = (_fastCusumQ8 + 128) >> 8;
        codes[at + 1] = (int)((_driftXQ8 + 128) >> 8);
        codes[at + 2] = (int)((_driftYQ8 + 128) >> 8);
        codes[at + 3] = (Fixed.Sqrt(_driftVarianceQ16) + 128) >> 8;
        codes[at + 4] = _detectorCusumQ8 > SlowCusumQ8 ? -((_detectorCusumQ8 + 128) >> 8) : (SlowCusumQ8 + 128) >> 8;
        codes[at + 5] = Tolerance;
    }

    /// <summary>Takes the state from six numbers, each up to 2^20 in size.</summary>
    public void Load(int[] codes, int at)
    {
        _fastCusumQ8 = codes[at] << 8;
        _driftXQ8 = codes[at + 1] << 8;
        _driftYQ8 = codes[at + 2] << 8;
        _driftVarianceQ16 = ((long)codes[at + 3] * codes[at + 3]) << 16;
        int code = codes[at + 4];
        SlowCusumQ8 = code > 0 ? code << 8 : 0;
        _detectorCusumQ8 = code < 0 ? -code << 8 : 0;
        Tolerance = (int)Fixed.Clamp(codes[at + 5], 0, MaxTolerance);
    }

    /// <summary>Adds the detectors among a step's gated readings to their CUSUM. True if the track is lost.</summary>
    public bool AddDetectors(ReadingSet readings, Estimate cloud, long spread)
    {
        int logRatioQ8 = 0;
        for (int i = 0; i < readings.Count; i++)
        {
            Measurement reading = readings.Items[i];
            if (reading.Model is BinarySensor detector)
            {
                long distance = Fixed.Hypot(cloud.X - reading.X, cloud.Y - reading.Y, reading.Height);
                int negLogQ8 = detector.MinNegLogQ8(reading, distance, spread + reading.Slack);
                logRatioQ8 +=
                    (int)Fixed.Clamp(negLogQ8 - Ln4Q8, (negLogQ8 / 3) - Ln4ThirdsQ8, InnovationStatistics.OutlierNisQ8 / 2);

                // Misses and false alarms would keep the slow CUSUM rising, so what Add will count for them is taken off.
                SlowCusumQ8 -= reading.Innovation.GateResult == GateResult.Outlier
                    ? InnovationStatistics.OutlierNisQ8 - _allowanceQ8
                    : reading.Value != 0 ? (1 << 8) - _allowanceQ8 : 0;
            }
        }

        _detectorCusumQ8 = (int)Fixed.Max(_detectorCusumQ8 + (2 * logRatioQ8), 0);
        return _detectorCusumQ8 > (MaxSlowCusumQ8 >> 3) * (8 + Tolerance) && RaiseAlarm();
    }

    /// <summary>Adds a step. True if the track is lost.</summary>
    public bool Add(InnovationStatistics step)
    {
        int validCount = step.ValidCount;
        int fastCusumQ8 = _fastCusumQ8 + step.NisQ8
            - (validCount < Quorum ? validCount * LoneAllowanceQ8 : step.MaxNisQ8 + ((validCount - 1) * QuorumAllowanceQ8));
        _fastCusumQ8 = fastCusumQ8 < 0 ? 0 : fastCusumQ8;

        if ((SlowCusumQ8 += step.NisQ8 - (validCount * _allowanceQ8)) <= 0)
        {
            SlowCusumQ8 = 0;
            if (Tolerance > 0)
            {
                Tolerance--;
            }
        }
        else if (SlowCusumQ8 > (MaxSlowCusumQ8 >> 3) * (8 + Tolerance))
        {
            return RaiseAlarm();
        }

        // The drift keeps three quarters of itself from step to step.
        long x = _driftXQ8 = (_driftXQ8 * 3 / 4) + step.InnovationXQ8;
        long y = _driftYQ8 = (_driftYQ8 * 3 / 4) + step.InnovationYQ8;
        _driftVarianceQ16 = (_driftVarianceQ16 * 9 / 16) + (step.InnovationCount << 16);
        return fastCusumQ8 >= MaxFastCusumQ8 || (x * x) + (y * y) > (_driftRatio * _driftVarianceQ16) + (1 << 16);
    }

    private bool RaiseAlarm()
    {
        Tolerance = (int)Fixed.Min((2 * Tolerance) + 16, MaxTolerance);
        return true;
    }
}
