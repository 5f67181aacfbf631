using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>
/// The likeliest cause of a jump between two estimates, from what the stream shows. The surest causes are tried first.
/// </summary>
internal static class JumpReason
{
    private const int FixSensors = 3;
    private const double FarSigmas = 4;

    public static string Of(NetworkPlan plan, EstimateEvent from, EstimateEvent to, RecentReadings readings)
    {
        double gapS = to.TimeS - from.TimeS;
        if (from.Exact.State == TrackState.Lost || to.Exact.State == TrackState.Lost)
        {
            return "the track was lost, and a search found the target here.";
        }

        if (to.Step != from.Step + 1)
        {
            return $"no estimate reached this computer for {gapS:0.#} s, and the target moved meanwhile.";
        }

        if (from.Exact.State == TrackState.Searching || to.Exact.State == TrackState.Searching)
        {
            return "the track was new, and a first guess can be far off.";
        }

        double sigmaM = Math.Sqrt(from.Point.VarX + from.Point.VarY);
        return readings.Of(to.Step) is { } now
            ? FromReadings(plan, from.Point, now, readings.Of(from.Step))
            : $"the position was sure only to {sigmaM:0.0#} m. The readings were taken in by another leader; "
                + "set monitor.forward_readings to see which sensor moved it.";
    }

    private static string FromReadings(NetworkPlan plan, TrackPoint last, List<SensorSample> now, List<SensorSample>? before)
    {
        if (before?.Count < FixSensors || now.Count < FixSensors)
        {
            int count = Math.Min(before?.Count ?? now.Count, now.Count);
            return $"{(count == 0 ? "no sensor" : count == 1 ? "only one sensor" : "only two sensors")} reported "
                + $"{(count == now.Count ? "in this step" : "in the step before")}, too few to fix a position.";
        }

        double stepS = plan.Field.Deployment.StepS;
        (double x, double y) = (last.X + (last.Vx * stepS), last.Y + (last.Vy * stepS));
        (string Id, double Value, double Expected, double Sigmas)[] outliers =
        [
            .. from sample in now
               let sensor = sample.Sensor.Sensor!
               where sensor.Model is AnalogSpec
               let model = (AnalogSpec)sensor.Model
               let distanceM = double.Hypot(sample.Sensor.DistanceTo(x, y), sensor.HeightM)
               let value = sample.ToReading(plan, 0).Value
               let expected = model.Expected(distanceM, sensor.Gain)
               let sigmas = Math.Abs(value - expected) / model.Sigma(distanceM)
               where sigmas > FarSigmas
               orderby sigmas descending
               select (sample.Sensor.Id, value, expected, sigmas),
        ];
        string[] joined = [.. now.Select(sample => sample.Sensor.Id).Except((before ?? now).Select(sample => sample.Sensor.Id))];
        return 2 * outliers.Length > now.Count
                ? $"{outliers.Length} of {now.Count} sensors put it elsewhere, so it did move, or the track had drifted off."
            : outliers is [var worst, ..] ? $"{worst.Id} read {worst.Value:G3} where {worst.Expected:G3} was expected."
            : joined.Length != 0 ? $"{Wording.List(joined)} woke and put it elsewhere."
            : $"the position was sure only to {Math.Sqrt(last.VarX + last.VarY):0.0#} m, and no one reading stands out.";
    }
}
