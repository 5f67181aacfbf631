namespace NanoMote.Estimation;

/// <summary>How well one step's readings fitted the cloud. The linear ones are kept apart, as they may be judged again.</summary>
internal sealed class Agreement
{
    /// <summary>The most surprise that one reading counts for. A reading that fits has about 1.</summary>
    public const int MisfitQ8 = 10 << 8;

    /// <summary>The summed <see cref="SensorModel.Evidence"/> of the readings that fitted.</summary>
    public int Evidence;

    public int Misfits;

    /// <summary>The readings that spoke for or against the cloud; a binary sensor's silence does neither.</summary>
    public int Witnesses;

    /// <summary>The sum, and the largest, of the squared residuals over their variances.</summary>
    public int SurpriseQ8;
    public int WorstQ8;

    /// <summary>The sum of <see cref="Pulls"/> residuals as vectors, each in its own standard deviations.</summary>
    public long PullXQ8;
    public long PullYQ8;
    public int Pulls;

    private int _curvedEvidence;
    private int _curvedFits;
    private int _firstMisfits;

    public void Clear()
    {
        _curvedEvidence = 0;
        _curvedFits = 0;
        _firstMisfits = 0;
    }

    /// <summary>Counts a reading whose verdict is not linear.</summary>
    public void Add(Observation reading)
    {
        if (reading.Verdict == Verdict.Misfit)
        {
            _firstMisfits++;
            return;
        }

        int evidence = reading.Model.Evidence(reading.Value);
        _curvedEvidence += evidence;
        _curvedFits += evidence == 0 ? 0 : 1;
    }

    /// <summary>Takes back curved readings that are to be counted as linear.</summary>
    public void Forget(int readings)
    {
        _curvedEvidence -= readings;
        _curvedFits -= readings;
    }

    /// <summary>Sets the linear readings' part, in place of any earlier one, and makes the totals.</summary>
    public void SetLinear(int fits, int misfits, int surpriseQ8, int worstQ8, long pullXQ8, long pullYQ8)
    {
        Evidence = _curvedEvidence + fits;
        Misfits = misfits += _firstMisfits;
        Witnesses = _curvedFits + fits + misfits;
        SurpriseQ8 = surpriseQ8 + (_curvedFits << 8) + (misfits * MisfitQ8);
        WorstQ8 = misfits == 0 ? worstQ8 : MisfitQ8;
        PullXQ8 = pullXQ8;
        PullYQ8 = pullYQ8;
        Pulls = fits;
    }
}
