namespace NanoMote.Deployments;

/// <summary>A row of a readings file.</summary>
internal readonly record struct Reading(double TimeS, string Sensor, double Value);

/// <summary>Readings, sorted by time, and the file that they came from.</summary>
internal sealed record Recording(IReadOnlyList<Reading> Readings, string Source)
{
    /// <summary>The readings of its first so many seconds.</summary>
    public Recording First(double seconds) =>
        this with { Readings = [.. Readings.TakeWhile(reading => reading.TimeS <= Readings[0].TimeS + seconds)] };
}

/// <summary>A row of a truth file.</summary>
internal readonly record struct TruthPoint(double TimeS, double X, double Y);

/// <summary>A row of a track file. The status is <c>tracking</c>, <c>searching</c> or <c>lost</c>.</summary>
internal readonly record struct TrackPoint(
    double TimeS, int Target, double X, double Y, double Vx, double Vy, double VarX, double CovXy, double VarY, string Status)
{
    public const string Tracking = "tracking";
}
