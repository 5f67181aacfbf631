namespace NanoMote.Estimation;

/// <summary>How well one step's readings fitted the cloud. The linear ones are kept apart, as they may be gated again.</summary>
internal sealed class InnovationStatistics
{
    /// <summary>The largest normalised innovation squared (NIS) that one reading counts for. One that fits has about 1.</summary>
    public const int OutlierNisQ8 = 10 << 8;

    /// <summary>The summed <see cref="SensorModel.Evidence"/> of the readings that fitted.</summary>
    public int Evidence;

    public int Outliers;

    /// <summary>The readings that spoke for or against the cloud; a binary sensor's silence does neither.</summary>
    public int ValidCount;

    /// <summary>The sum, and the largest, of the readings' NIS.</summary>
    public int NisQ8;
    public int MaxNisQ8;

    /// <summary>The sum of <see cref="InnovationCount"/> normalised innovations, each as a vector from its sensor.</summary>
    public long InnovationXQ8;
    public long InnovationYQ8;
    public int InnovationCount;

    private int _nonlinearEvidence;
    private int _nonlinearFits;
    private int _firstOutliers;

    public void Clear()
    {
        _nonlinearEvidence = 0;
        _nonlinearFits = 0;
        _firstOutliers = 0;
    }

    /// <summary>Counts a reading whose gate result is not linear.</summary>
    public void Add(Measurement reading)
    {
        if (reading.Innovation.GateResult == GateResult.Outlier)
        {
            _firstOutliers++;
            return;
        }

        int evidence = reading.Model.Evidence(reading.Value);
        _nonlinearEvidence += evidence;
        _nonlinearFits += evidence == 0 ? 0 : 1;
    }

    /// <summary>Takes back nonlinear readings that are to be counted as linear.</summary>
    public void Forget(int readings)
    {
        _nonlinearEvidence -= readings;
        _nonlinearFits -= readings;
    }

    /// <summary>Sets the linear readings' part, in place of any earlier one, and makes the totals.</summary>
    public void SetLinear(int fits, int outliers, int nisQ8, int maxNisQ8, long innovationXQ8, long innovationYQ8)
    {
        Evidence = _nonlinearEvidence + fits;
        Outliers = outliers += _firstOutliers;
        ValidCount = _nonlinearFits + fits + outliers;
        NisQ8 = nisQ8 + (_nonlinearFits << 8) + (outliers * OutlierNisQ8);
        MaxNisQ8 = outliers == 0 ? maxNisQ8 : OutlierNisQ8;
        InnovationXQ8 = innovationXQ8;
        InnovationYQ8 = innovationYQ8;
        InnovationCount = fits;
    }
}
