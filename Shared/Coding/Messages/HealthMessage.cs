namespace NanoMote.Coding;

/// <summary>The figures in a health report, in their order on the air. A count runs from the mote's last boot.</summary>
internal enum HealthFigure
{
    /// <summary>The time since the mote first had the network's time.</summary>
    UptimeS,
    Resets,
    FreeHeapBytes,
    WorstStepMs,
    SensorFailures,
    RadioFailures,
    RadioDrops,

    /// <summary>The size of the clock's last correction.</summary>
    ClockErrorUs,

    /// <summary>The time since that correction.</summary>
    ClockAgeS,

    /// <summary>The steps in which the sensor was awake.</summary>
    MeasuredSteps,
    Malformed,
    Foreign,
    Unauthenticated,
    Replayed,
    Late,
    Undelivered,
    Overruns,
}

/// <summary>One mote's figures, none of them negative.</summary>
internal sealed class HealthMessage
{
    public const int Figures = (int)HealthFigure.Overruns + 1;
    public const int MaxValue = 1 << 29;

    /// <summary>The longest that <see cref="Write"/> can be: 57 bits a figure.</summary>
    public const int MaxBytes = ((Figures * 57) + 7) / 8;

    private const int Order = 2;

    public readonly int[] Values = new int[Figures];

    public void Set(HealthFigure figure, long value) =>
        Values[(int)figure] = value < 0 ? 0 : value > MaxValue ? MaxValue : (int)value;

    public void Write(BitWriter bits)
    {
        for (int i = 0; i < Figures; i++)
        {
            bits.WriteCount(Values[i], Order);
        }
    }

    public bool TryRead(BitReader bits)
    {
        for (int i = 0; i < Figures; i++)
        {
            Values[i] = bits.ReadCount(Order, MaxValue);
        }

        return bits.EndedCleanly();
    }
}
