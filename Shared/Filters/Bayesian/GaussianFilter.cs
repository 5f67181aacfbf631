using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Filters;

/// <summary>
/// The Gaussian particle filter (Vemula 3.6.5): only a mean and a covariance pass from step to step, and a fresh cloud is
/// drawn from them, so there is no resampling.
/// </summary>
internal sealed class GaussianFilter : BayesianFilter
{
    private readonly GaussianFit _fit = new();
    private readonly Gaussian _belief = new();

    public GaussianFilter(FilterSetup setup)
        : base(setup, 0)
    {
    }

    protected override void Select()
    {
        _fit.Run(Cloud, Moments, Spread, Fixed.Sqrt(Moments.VarVelocity), _belief);
        Redraw(_belief);
    }
}
