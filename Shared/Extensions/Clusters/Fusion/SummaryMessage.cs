using NanoMote.Coding;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// Where a leader believes the target to be, and where it would have believed it to be without the readings since its last
/// summary. Their quotient is what those readings say, so a summary needs no earlier one, and a lost one harms no later one.
/// </summary>
internal sealed class SummaryMessage
{
    public const int MaxCost = 1 << 20;

    public readonly Gaussian2D Prediction = new();
    public readonly Gaussian2D[] Parts;
    public readonly int[] Weights;

    /// <summary>The address of the leader whose summary it is.</summary>
    public int Leader;

    /// <summary>False for a track that a search has just begun, and for a best particle.</summary>
    public bool HasPrediction;

    public int Count;

    /// <summary>Of a best particle, in its filter's unit.</summary>
    public int Cost;

    private const int WeightBits = 6;
    private const int MaxCodeBits = 15;

    // The orders of the Exp-Golomb codes.
    private const int CostOrder = 5;
    private const int FactorOrder = 7;

    private readonly bool _hasCost;

    public SummaryMessage(SummaryKind kind, int components)
    {
        _hasCost = kind == SummaryKind.Best;
        Parts = new Gaussian2D[kind == SummaryKind.Mixture ? components : 1];
        Weights = new int[Parts.Length];
        for (int m = 0; m < Parts.Length; m++)
        {
            Parts[m] = new Gaussian2D();
            Weights[m] = GaussianMixture.MaxWeight;
        }
    }

    public void Write(BitWriter bits)
    {
        bits.Write(Leader, 16);
        bits.WriteFlag(HasPrediction);
        if (HasPrediction)
        {
            Write(bits, Prediction);
        }

        bits.WriteCount(Count - 1, 0);
        for (int m = 0; m < Count; m++)
        {
            if (Count != 1)
            {
                bits.Write(Weights[m] - 1, WeightBits);
            }

            Write(bits, Parts[m]);
        }

        if (_hasCost)
        {
            bits.WriteCount(Cost, CostOrder);
        }
    }

    public bool TryRead(BitReader bits)
    {
        Leader = bits.Read(16);
        HasPrediction = bits.ReadFlag();
        if (HasPrediction)
        {
            Read(bits, Prediction);
        }

        Count = bits.ReadCount(0, Parts.Length - 1) + 1;
        for (int m = 0; m < Count; m++)
        {
            Weights[m] = Count == 1 ? GaussianMixture.MaxWeight : bits.Read(WeightBits) + 1;
            Read(bits, Parts[m]);
        }

        Cost = _hasCost ? bits.ReadCount(CostOrder, MaxCost) : 0;
        return bits.EndedCleanly();
    }

    /// <summary>
    /// Rounds to about a hundredth of the narrowest spread, because the gateway uses the small difference between two Gaussians.
    /// </summary>
    private static void Write(BitWriter bits, Gaussian2D part)
    {
        long widest = Fixed.Max(Fixed.Max(part.A, part.C), Fixed.Abs(part.B));
        int shift = Grid.ShiftFor(Fixed.Max(Fixed.Min(part.A, part.C) >> (FactorOrder - 1), widest >> (MaxCodeBits - 2)));
        bits.Write(shift, Grid.ShiftBits);
        Grid.WriteCell(bits, Grid.CellOf(part.X, shift), shift);
        Grid.WriteCell(bits, Grid.CellOf(part.Y, shift), shift);
        bits.WriteCount(Grid.Round(part.A, shift), FactorOrder);
        bits.WriteSigned(Grid.Round(part.B, shift), FactorOrder);
        bits.WriteCount(Grid.Round(part.C, shift), FactorOrder);
    }

    /// <summary>Any bits give a sound Gaussian; the reader says whether they were well formed.</summary>
    private static void Read(BitReader bits, Gaussian2D part)
    {
        int shift = Grid.ReadShift(bits);
        part.Set(
            Grid.CoordinateOf(Grid.ReadCell(bits, shift), shift), Grid.CoordinateOf(Grid.ReadCell(bits, shift), shift),
            (long)bits.ReadCount(FactorOrder, 1 << MaxCodeBits) << shift,
            (long)bits.ReadSigned(FactorOrder, 1 << MaxCodeBits) << shift,
            (long)bits.ReadCount(FactorOrder, 1 << MaxCodeBits) << shift);
    }
}
