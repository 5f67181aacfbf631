using NanoMote.Deployments;

namespace NanoMote.Calibration;

internal enum SensorKind
{
    Rss,
    Range,
}

/// <summary>A walk past the sensors, with what they read and where the target really was.</summary>
/// <param name="Kind">What the readings are.</param>
/// <param name="Sensors">Where the sensors stand.</param>
/// <param name="Readings">Sorted by time, and all from these sensors.</param>
/// <param name="Truth">The target's path, on the readings' clock.</param>
/// <param name="TargetHeightM">The target's height; by default the sensors' median.</param>
/// <param name="ReadingsSource">The readings' file, for messages.</param>
/// <param name="TruthSource">The truth's file.</param>
internal sealed record CalibrationWalk(
    SensorKind Kind, IReadOnlyList<SensorSpec> Sensors, IReadOnlyList<Reading> Readings, Truth Truth, double? TargetHeightM,
    string ReadingsSource, string TruthSource);
