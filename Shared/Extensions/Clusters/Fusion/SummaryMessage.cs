using NanoMote.Coding;
using NanoMote.Estimation;

namespace NanoMote.Fusion;

/// <summary>
/// Where a leader believes the target to be, and where it would have believed it to be without the readings since its last
/// summary. Their quotient is what those readings say, so a summary needs no earlier one, and a lost one harms no later one.
/// </summary>
internal sealed class SummaryMessage
{
    public const int MaxCost = 1 << 20;

    public readonly Spot Prediction = new();
    public readonly Spot[] Parts;
    public readonly int[] Weights;

    /// <summary>The address of the leader whose summary it is.</summary>
    public int Leader;

    /// <summary>False for a track that a search has just begun, and for a best particle.</summary>
    public bool HasPrediction;

    public int Count;

    /// <summary>Of a best particle, in its filter's unit.</summary>
    public int Cost;

    private const int WeightBits = 6;
    private const int CostOrder = 5;

    private readonly bool _hasCost;

    public SummaryMessage(SummaryKind kind, int components)
    {
        _hasCost = kind == SummaryKind.Best;
        Parts = new Spot[kind == SummaryKind.Mixture ? components : 1];
        Weights = new int[Parts.Length];
        for (int m = 0; m < Parts.Length; m++)
        {
            Parts[m] = new Spot();
            Weights[m] = GaussianMixture.MaxWeight;
        }
    }

    public void Write(BitWriter bits)
    {
        bits.Write(Leader, 16);
        bits.WriteFlag(HasPrediction);
        if (HasPrediction)
        {
            Prediction.Write(bits);
        }

        bits.WriteCount(Count - 1, 0);
        for (int m = 0; m < Count; m++)
        {
            if (Count != 1)
            {
                bits.Write(Weights[m] - 1, WeightBits);
            }

            Parts[m].Write(bits);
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
            Prediction.Read(bits);
        }

        Count = bits.ReadCount(0, Parts.Length - 1) + 1;
        for (int m = 0; m < Count; m++)
        {
            Weights[m] = Count == 1 ? GaussianMixture.MaxWeight : bits.Read(WeightBits) + 1;
            Parts[m].Read(bits);
        }

        Cost = _hasCost ? bits.ReadCount(CostOrder, MaxCost) : 0;
        return bits.EndedCleanly();
    }
}
