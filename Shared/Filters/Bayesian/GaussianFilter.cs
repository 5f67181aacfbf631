using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Filters;

/// <summary>
/// The Gaussian particle filter (Vemula 3.6.5): only a mean and a covariance pass from step to step, and a fresh cloud is
/// drawn from them, so there is no resampling. An unknown gain is part of that Gaussian.
/// </summary>
internal sealed class GaussianFilter : BayesianFilter
{
    private readonly GaussianFit _fit = new();
    private readonly Gaussian _belief = new();
    private readonly GainRegression?[] _regressions;

    public GaussianFilter(FilterSetup setup)
        : base(setup, 0)
    {
        _regressions = new GainRegression[Unknowns.Gains.Length];
        for (int i = 0; i < _regressions.Length; i++)
        {
            _regressions[i] = Unknowns.Gains[i] is { } gain ? new GainRegression(gain, Cloud, _belief) : null;
        }
    }

    protected override void Select()
    {
        _fit.Run(Cloud, Moments, Spread, Fixed.Sqrt(Moments.VarVelocity), _belief);
        for (int i = 0; i < _regressions.Length; i++)
        {
            _regressions[i]?.Fit();
        }

        Redraw(_belief);
        for (int i = 0; i < _regressions.Length; i++)
        {
            _regressions[i]?.Draw(Random);
        }
    }

    /// <summary>The gains were drawn with the cloud.</summary>
    protected override void Move(ReadingSet readings) => Motion.Advance(Cloud, Random, Units.StepQ8);
}
