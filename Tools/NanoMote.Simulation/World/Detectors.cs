using MathNet.Numerics.Distributions;
using NanoMote.Deployments;

namespace NanoMote.Simulation;

/// <summary>The law of a binary sensor, in floating point.</summary>
internal static class Detectors
{
    /// <summary>The chance of a 1 for a target at a distance, less the sensor's gain.</summary>
    public static double ChanceAt(this BinarySpec model, double distanceM) =>
        double.Lerp(model.Detection, model.FalseAlarm, Normal.CDF(model.RadiusM, model.EdgeM, distanceM));
}
