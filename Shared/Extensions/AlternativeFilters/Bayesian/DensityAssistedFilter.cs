namespace NanoMote.AlternativeFilters;

/// <summary>
/// The density-assisted filter (Vemula 9.3.1): the state is resampled in every step, and each constant is drawn afresh from a
/// density fitted to it alone.
/// </summary>
internal sealed class DensityAssistedFilter(FilterSetup setup) : BayesianFilter(setup, 0)
{
    protected override void Select() => Resample();
}
