using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// Takes a summary into a Gaussian belief. Each component of a mixture updates a copy, and the copies are merged by how well
/// they fitted (Vemula 7.13).
/// </summary>
internal sealed class Fuser
{
    private const int WeightBits = 12;

    private readonly Quotient _quotient = new();
    private readonly GaussianMixture _products;
    private readonly long[] _negLogsQ8;
    private readonly long[] _covariance;
    private readonly long _maxMahalanobisQ8;

    /// <summary>A summary has at most <paramref name="components"/>, and may rest on detectors.</summary>
    public Fuser(int components, bool hasDetectors)
    {
        _maxMahalanobisQ8 = hasDetectors ? FusionTuning.DetectorGateQ8 : long.MaxValue;
        _products = new GaussianMixture(components);
        _negLogsQ8 = new long[components];
        _covariance = new long[components == 1 ? 0 : Gaussian.Size * Gaussian.Size];
    }

    /// <summary>False, with the belief as it was, if the summary contradicts it.</summary>
    public bool TryFuse(Gaussian belief, SummaryMessage summary)
    {
        int count = 0;
        long minQ8 = long.MaxValue;
        for (int m = 0; m < summary.Count; m++)
        {
            Gaussian product = _products.Components[count];
            product.CopyFrom(belief);
            _quotient.Apply(product, summary.Parts[m], summary.HasPrediction ? summary.Prediction : null);
            if (_quotient.NisQ8 <= FusionTuning.GateQ8 && _quotient.MahalanobisQ8 <= _maxMahalanobisQ8 && IsInRange(product.Mean))
            {
                _negLogsQ8[count] = _quotient.NegLogEvidenceQ8 - (Fixed.LnQ16(summary.Weights[m]) >> 8);
                minQ8 = Fixed.Min(minQ8, _negLogsQ8[count++]);
            }
        }

        if (count == 1)
        {
            belief.CopyFrom(_products.Components[0]);
        }
        else if (count != 0)
        {
            for (int m = 0; m < count; m++)
            {
                _products.Weights[m] = (int)Fixed.Exp(1 << WeightBits, -(int)Fixed.Min(_negLogsQ8[m] - minQ8, 10 << 8) << 8);
            }

            _products.Count = count;
            _products.Collapse(belief, _covariance);
        }

        return count != 0;
    }

    /// <summary>Whether a state is one that the motion models can move on without overflow.</summary>
    public static bool IsInRange(int[] mean) =>
        mean[0] >= -Units.Span && mean[0] <= 2 * Units.Span && mean[1] >= -Units.Span && mean[1] <= 2 * Units.Span
        && Fixed.Abs(mean[2]) <= Units.Fastest && Fixed.Abs(mean[3]) <= Units.Fastest;
}
