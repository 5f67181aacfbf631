using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>Some targets, and how well they explain a set of readings once <see cref="JointFit"/> has moved them.</summary>
internal sealed class Hypothesis
{
    public readonly Source[] Sources;

    /// <summary>For each target, how far the fit is from its mean along the first three columns of its factor.</summary>
    public readonly long[] ShiftQ16;

    /// <summary>The Cholesky factor of the information about the shifts.</summary>
    public readonly int[] RootQ16;

    /// <summary>Each reading's level less the expected one.</summary>
    public readonly int[] ExcessQ16;

    public int Count;

    /// <summary>The fit's cost function: the negative logarithm of likelihood times prior, 0 for a perfect fit.</summary>
    public long CostQ16;

    /// <summary>The readings that are further out than noise explains.</summary>
    public int Outliers;

    public Hypothesis(int maxTargets, int maxReadings)
    {
        int size = maxTargets * Source.Seen;
        Sources = new Source[maxTargets];
        ShiftQ16 = new long[size];
        RootQ16 = new int[size * size];
        ExcessQ16 = new int[maxReadings];
    }

    /// <summary>Adds a target at its mean or, if it is free, where its fit is to start.</summary>
    public void Add(Source source)
    {
        int first = Count * Source.Seen;
        int spreadQ20 = source.Factor[Source.Power * (Source.Size + 1)];
        Sources[Count++] = source;
        ShiftQ16[first] = ShiftQ16[first + 1] = 0;
        ShiftQ16[first + 2] = source.IsFree && spreadQ20 != 0
            ? Fixed.Clamp(((long)source.StartPowerQ20 << 16) / spreadQ20, -4 << 16, 4 << 16)
            : 0;
    }

    /// <summary>Takes over another's targets, where its fit has them, and what they leave of the readings.</summary>
    public void CopyFrom(Hypothesis other)
    {
        Count = other.Count;
        System.Array.Copy(other.Sources, Sources, Count);
        System.Array.Copy(other.ShiftQ16, ShiftQ16, Count * Source.Seen);
        System.Array.Copy(other.ExcessQ16, ExcessQ16, ExcessQ16.Length);
    }

    /// <summary>An entry of a target's state, as fitted.</summary>
    public int At(int target, int entry) => Sources[target].At(entry, ShiftQ16, target * Source.Seen);

    /// <summary>
    /// The negative log marginal likelihood, by Laplace's method: the cost, plus half the log determinant of the information,
    /// which penalises each fitted target.
    /// </summary>
    public long NegLogEvidenceQ16()
    {
        int size = Count * Source.Seen;
        long sumQ16 = CostQ16;
        for (int i = 0; i < size; i++)
        {
            sumQ16 += Fixed.LnQ16(RootQ16[i * (size + 1)]) - JointFit.LnOneQ16;
        }

        return sumQ16;
    }
}
