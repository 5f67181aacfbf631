using MathNet.Numerics;

namespace NanoMote.Calibration;

internal static class Rounding
{
    /// <summary>Rounds a positive value, for a file that people read.</summary>
    public static double ToThreeFigures(double value) => value.Round(2 - (int)Math.Floor(Math.Log10(value)));
}
