namespace NanoMote.Simulation;

/// <summary>The region in which a stated covariance puts the truth 95 % of the time.</summary>
internal static class ErrorEllipse
{
    /// <summary>The 95th percentile of chi-squared with two degrees of freedom.</summary>
    public const double Limit = 5.991;

    public static bool Holds(double varX, double covXy, double varY, double dx, double dy) =>
        (varY * dx * dx) - (2 * covXy * dx * dy) + (varX * dy * dy) <= Limit * ((varX * varY) - (covXy * covXy));
}
