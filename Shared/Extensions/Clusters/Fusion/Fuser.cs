using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Fusion;

/// <summary>
/// Takes a summary into a Gaussian belief. Each component of a mixture updates a copy, and the copies are merged by how well
/// they fitted (Vemula 7.13).
/// </summary>
internal sealed class Fuser
{
    private const int Size = Gaussian.Size;

    // A component that surprises by more than five standard deviations is left out.
    private const int GateQ8 = 25 << 8;
    private const int WeightBits = 12;

    // Detectors tell nothing new to a cloud that fits them, so its quotient cannot show that the belief does not. A component
    // is then also left out if it lies this far from the belief.
    private const int DetectorsApartQ8 = 12 << 8;

    private readonly Quotient _quotient = new();
    private readonly GaussianMixture _products;
    private readonly long[] _costsQ8;
    private readonly long[] _covariance;
    private readonly long _maxApartQ8;

    /// <param name="components">The most that a summary has.</param>
    /// <param name="hasDetectors">Whether the summaries rest on detectors.</param>
    public Fuser(int components, bool hasDetectors)
    {
        _maxApartQ8 = hasDetectors ? DetectorsApartQ8 : long.MaxValue;
        _products = new GaussianMixture(components);
        _costsQ8 = new long[components];
        _covariance = new long[components == 1 ? 0 : Size * Size];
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
            if (_quotient.NisQ8 <= GateQ8 && _quotient.ApartQ8 <= _maxApartQ8 && IsInRange(product.Mean))
            {
                _costsQ8[count] = _quotient.CostQ8 - (Fixed.LnQ16(summary.Weights[m]) >> 8);
                minQ8 = Fixed.Min(minQ8, _costsQ8[count++]);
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
                _products.Weights[m] = (int)Fixed.Exp(1 << WeightBits, -(int)Fixed.Min(_costsQ8[m] - minQ8, 10 << 8) << 8);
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
