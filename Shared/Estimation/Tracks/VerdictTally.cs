namespace NanoMote.Estimation;

/// <summary>Counts for each sensor the readings that a filter has judged, and those that did not fit.</summary>
internal sealed class VerdictTally
{
    private const int MostCount = 0x7FFF;

    // A wide cloud lets in a reading that the others then show to be this far off.
    private const int FarOffQ8 = 8 << 8;

    /// <summary>For each sensor, the rejected readings times 2^16, plus the judged ones.</summary>
    public readonly int[] Counts;

    public VerdictTally(int sensors)
    {
        Counts = new int[sensors];
    }

    /// <summary>Counts readings that an update has just given their verdicts.</summary>
    public void Add(Observation[] readings, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Observation reading = readings[i];
            bool rejected = reading.Verdict == Verdict.Misfit
                || (reading.Verdict == Verdict.Linear && (reading.ResidualQ8 > FarOffQ8 || reading.ResidualQ8 < -FarOffQ8));
            int counts = Counts[reading.Sensor];
            if ((counts & MostCount) != MostCount)
            {
                Counts[reading.Sensor] = counts + (rejected ? 0x10001 : 1);
            }
        }
    }
}
