namespace NanoMote.Estimation;

/// <summary>Counts for each sensor the readings that a filter has gated, and the outliers among them.</summary>
internal sealed class GateTally(int sensors)
{
    private const int MaxCount = 0x7FFF;

    // A wide cloud lets in a reading that the others then show to be this far off.
    private const int FarOffQ8 = 8 << 8;

    /// <summary>For each sensor, the outliers times 2^16, plus all the gated readings.</summary>
    public readonly int[] Counts = new int[sensors];

    /// <summary>Counts readings that an update has just gated.</summary>
    public void Add(Measurement[] readings, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Measurement reading = readings[i];
            Innovation innovation = reading.Innovation;
            bool rejected = innovation.GateResult == GateResult.Linear
                ? innovation.ResidualQ8 is > FarOffQ8 or < -FarOffQ8
                : innovation.GateResult == GateResult.Outlier;
            int counts = Counts[reading.Sensor];
            if ((counts & MaxCount) != MaxCount)
            {
                Counts[reading.Sensor] = counts + (rejected ? 0x10001 : 1);
            }
        }
    }
}
