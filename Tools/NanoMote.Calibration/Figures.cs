using MathNet.Numerics;

namespace NanoMote.Calibration;

internal static class Figures
{
    /// <summary>Three significant figures of a positive value, for a file that people read.</summary>
    public static double Round(double value) => value.Round(2 - (int)Math.Floor(Math.Log10(value)));
}
