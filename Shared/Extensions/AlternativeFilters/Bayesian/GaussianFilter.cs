using NanoMote.Estimation;

namespace NanoMote.AlternativeFilters;

/// <summary>
/// The Gaussian particle filter (Vemula 3.6.5): only a mean and a covariance pass from step to step, and a fresh cloud is
/// drawn from them, so there is no resampling. An unknown gain is part of that Gaussian.
/// </summary>
internal sealed class GaussianFilter : BayesianFilter
{
    // A fit of one cluster gives back what a Gaussian loses by being fitted to its own draws.
    private readonly KMeans _fit = new(1);
    private readonly GaussianMixture _belief = new(1);
    private readonly GainRegression?[] _regressions;

    public GaussianFilter(FilterSetup setup)
        : base(setup, 0)
    {
        _regressions = new GainRegression[Unknowns.Gains.Length];
        for (int i = 0; i < _regressions.Length; i++)
        {
            _regressions[i] = Unknowns.Gains[i] is { } gain ? new GainRegression(gain, Cloud, _belief.Components[0]) : null;
        }
    }

    protected override void Select()
    {
        _fit.Run(Cloud, Moments, _belief);
        for (int i = 0; i < _regressions.Length; i++)
        {
            _regressions[i]?.Fit();
        }

        Redraw(_belief.Components[0]);
        for (int i = 0; i < _regressions.Length; i++)
        {
            _regressions[i]?.Draw(Random);
        }
    }

    /// <summary>The gains were drawn with the cloud.</summary>
    protected override void Move(ReadingSet readings) => Motion.Advance(Cloud, Random, Units.StepQ8);
}
