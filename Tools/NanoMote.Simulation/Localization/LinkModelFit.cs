using MathNet.Numerics.Statistics;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>
/// Finds the parts of a link model that the user did not give, by expectation-maximisation: the motes locate themselves under
/// the model, and the model is fitted to the positions and their covariances, in turn.
/// </summary>
internal sealed class LinkModelFit(LinkSurvey survey, double? refPowerDbm, double? exponent, double? sigma)
{
    private const int MaxPasses = 25;
    private const int RoundsInPass = 6;

    // Links beyond the two that each unknown position uses up.
    private const int MinSpareRss = 12;
    private const int MinSpareRanges = 3;

    private readonly List<SurveyLink> _pairs = survey.Pairs();

    /// <summary>The specification with its model filled in, or null if the links cannot tell it.</summary>
    public LocalizationSpec? Complete(LocalizationSpec spec, CancellationToken cancellation = default)
    {
        spec = spec with { RefPowerDbm = refPowerDbm ?? 0, Exponent = exponent ?? 2, Sigma = sigma ?? 1 };
        if (sigma != null && (!spec.IsRss() || (refPowerDbm != null && exponent != null)))
        {
            return spec;
        }

        LocalizationSpec model = Guess(spec) with { Method = "robust", Proposal = "iterated", Select = false, Cooperate = true };
        model = model with { Rounds = Math.Min(model.Rounds, RoundsInPass) };
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            LocalizationSpec last = model;
            if (Refit(last, survey.Locate(last, cancellation)) is not { } next)
            {
                return null;
            }

            model = next;
            if (Math.Abs(model.Exponent - last.Exponent) < 0.01 && Math.Abs((model.Sigma / last.Sigma) - 1) < 0.02
                && Math.Abs(model.RefPowerDbm - last.RefPowerDbm) < 0.1)
            {
                break;
            }
        }

        return spec.IsRss() && exponent == null
            && model.Exponent is <= LocalizationRules.MinExponent or >= LocalizationRules.MaxExponent
            ? null
            : spec with { RefPowerDbm = model.RefPowerDbm, Exponent = model.Exponent, Sigma = model.Sigma };
    }

    /// <summary>A first model, which takes the median link to be a third of the diagonal of the anchors' bounds.</summary>
    private LocalizationSpec Guess(LocalizationSpec spec)
    {
        double middle = _pairs.Select(link => link.Value).Median();
        Area area = survey.AnchorBounds();
        double lossDb = 10 * spec.Exponent * Math.Log10(area.Diagonal / 3);
        return spec.IsRss()
            ? spec with { RefPowerDbm = refPowerDbm ?? middle + lossDb, Sigma = sigma ?? 3 }
            : spec with { Sigma = Math.Max(middle / 50, LocalizationRules.MinSigma) };
    }

    private LocalizationSpec? Refit(LocalizationSpec model, IReadOnlyList<MotePosition> found)
    {
        Dictionary<string, MotePosition> placed = found.Where(mote => mote.HasPosition).ToDictionary(mote => mote.Id);
        (double Value, double LengthM, double VarM2)[] links =
        [
            .. from link in _pairs
               where placed.ContainsKey(link.From) && placed.ContainsKey(link.To)
               let ends = (One: placed[link.From], Other: placed[link.To])
               select (link.Value, double.Hypot(ends.One.X - ends.Other.X, ends.One.Y - ends.Other.Y),
                   (ends.One.VarX + ends.One.VarY + ends.Other.VarX + ends.Other.VarY) / 2),
        ];
        int spare = links.Length - (2 * found.Count(mote => mote.Status == MotePosition.Placed));
        if (spare < (model.IsRss() && (exponent == null || refPowerDbm == null) ? MinSpareRss : MinSpareRanges))
        {
            return null;
        }

        // The positions have absorbed two degrees of freedom each, which the root puts back. The median ignores echoes.
        double Noise(IEnumerable<double> residuals) => Math.Clamp(
            FitResiduals.RobustSpread(residuals) * Math.Sqrt((double)links.Length / spare),
            LocalizationRules.MinSigma, LocalizationRules.MaxSigma);
        if (!model.IsRss())
        {
            return model with { Sigma = Noise(links.Select(link => link.Value - link.LengthM)) };
        }

        // The value is the power less the exponent times the loss 10 log10(d), which the positions give with some variance.
        (double Value, double Loss, double Var)[] rows =
        [
            .. from link in links
               let squareM2 =
                   (link.LengthM * link.LengthM) + (link.VarM2 * link.VarM2 / (link.VarM2 + (link.LengthM * link.LengthM) + 1e-9))
                   + (AnalogSpec.NearFieldM * AnalogSpec.NearFieldM)
               select (link.Value, 5 * Math.Log10(squareM2),
                   Math.Pow(10 / Math.Log(10), 2) * link.VarM2 / (squareM2 + link.VarM2)),
        ];
        (double value, double loss) =
            refPowerDbm is { } given ? (given, 0) : (rows.Average(row => row.Value), rows.Average(row => row.Loss));
        double slope = exponent ?? Math.Clamp(
            rows.Sum(row => (value - row.Value) * (row.Loss - loss))
                / (rows.Sum(row => Math.Pow(row.Loss - loss, 2) + row.Var) + 1e-9),
            LocalizationRules.MinExponent, LocalizationRules.MaxExponent);
        double power = value + (slope * loss);
        return model with
        {
            RefPowerDbm = power,
            Exponent = slope,
            Sigma = sigma ?? Noise(rows.Select(row => row.Value - power + (slope * row.Loss))),
        };
    }
}
