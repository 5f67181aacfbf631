using MathNet.Numerics.Statistics;

namespace NanoMote.Simulation;

/// <summary>Measures what a fit leaves over.</summary>
internal static class FitResiduals
{
    // The standard deviation of a Gaussian over the median of its absolute value.
    private const double MadToSigma = 1.4826;

    /// <summary>Their standard deviation about zero, judged by the median so that outliers do not count.</summary>
    public static double RobustSpread(IEnumerable<double> residuals) => MadToSigma * residuals.Select(Math.Abs).Median();
}
