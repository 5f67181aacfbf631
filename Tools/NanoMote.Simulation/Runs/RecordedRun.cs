using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Simulation;

/// <summary>
/// Feeds recorded readings to a deployment's simulated motes, whose steps end on the recording's whole seconds.
/// </summary>
internal sealed class RecordedRun : IDisposable
{
    private const int WarmUpSteps = 2;
    private const int MaxSteps = 20_000_000;

    private readonly double _stepS;
    private readonly double _firstS;
    private readonly double _originS;
    private readonly RunRequest _request;

    /// <param name="deployment">Its start, which describes a simulated target, is ignored.</param>
    /// <param name="readings">At least one, sorted by time.</param>
    /// <param name="source">The readings' file, for messages.</param>
    /// <param name="seed">Seeds the filter and the radio.</param>
    public RecordedRun(Deployment deployment, IReadOnlyList<Reading> readings, string source, int seed)
    {
        Recording = new(readings, source);
        _request = new(deployment, Recording, seed, 0, CancellationToken.None);
        _stepS = deployment.StepS;
        _firstS = readings[0].TimeS;
        _originS = Math.Floor(_firstS) - (WarmUpSteps * _stepS);
        double steps = Math.Ceiling(((readings[^1].TimeS - _originS) / _stepS) - 1e-6);
        Steps = steps <= MaxSteps ? (int)steps : throw new InputException(
            $"{source}: the readings run from {_firstS} to {readings[^1].TimeS} s, which is more than {MaxSteps:N0} steps of "
            + $"{_stepS} s. Look for a stray time, check that times are in seconds, or split the file.");

        Seeds seeds = new(seed, 0);
        Deployment replayed = deployment with
        {
            Target = deployment.Target with { Start = null },
            Faults = deployment.Faults with { ComputeTime = deployment.Faults.ComputeTime ?? false },
        };
        NetworkPlan plan = new(replayed, seeds, freeRunning: true);
        Network = new SimulatedNetwork(plan, new RecordedWorld(plan.Field, readings, _originS), seeds);
    }

    public Recording Recording { get; }

    public SimulatedNetwork Network { get; }

    public int Steps { get; }

    /// <summary>Reads a readings file for a deployment, which must list its sensors.</summary>
    public static IReadOnlyList<Reading> ReadFor(Deployment deployment, string path, out int skipped) =>
        deployment.Sensors is { } sensors
            ? ReadingsCsv.Read(path, [.. sensors.Select(sensor => sensor.Id)], out skipped)
            : throw InputException.AtKey(deployment.Source, "sensor_layout", "a layout only invents positions, and recorded "
                + "readings need the real ones. List them under \"sensors\", or give track --sensors.");

    /// <summary>The whole seconds after the first reading, up to the last, that the truth covers.</summary>
    public static IEnumerable<double> ScoredTimes(IReadOnlyList<Reading> readings, Truth truth) =>
        Seconds(readings, truth.StartS, truth.EndS);

    /// <summary>The whole seconds after the first reading, up to the last, that lie between two times.</summary>
    public static IEnumerable<double> Seconds(IReadOnlyList<Reading> readings, double startS, double endS)
    {
        double lastS = Math.Min(readings[^1].TimeS, endS);
        for (double timeS = Math.Max(Math.Floor(readings[0].TimeS) + 1, Math.Ceiling(startS)); timeS <= lastS; timeS++)
        {
            yield return timeS;
        }
    }

    /// <summary>
    /// Runs to the end. The track has a row for each step after the first reading and, where a whole second falls between
    /// two steps, one for that second by dead reckoning from the earlier.
    /// </summary>
    public List<TrackPoint> Finish(CancellationToken cancellation = default)
    {
        if (Network.NeedsMeter)
        {
            TimedRun.StandIn(Network, _request with { Cancellation = cancellation }, null);
        }
        else
        {
            Network.RunThrough(Steps, cancellation);
        }

        List<TrackPoint> track = [];
        foreach (TrackPoint estimate in Network.Track.Where(row => row.TimeS < (Steps + 0.5) * _stepS))
        {
            double timeS = Math.Round(estimate.TimeS + _originS, 3);
            if (timeS > _firstS)
            {
                track.Add(estimate with { TimeS = timeS });
            }

            for (double secondS = Math.Floor(timeS) + 1; secondS < timeS + _stepS - 1e-4; secondS++)
            {
                double aheadS = secondS - timeS;
                (double x, double y) = (estimate.X + (aheadS * estimate.Vx), estimate.Y + (aheadS * estimate.Vy));
                track.Add(estimate with { TimeS = secondS, X = x, Y = y });
            }
        }

        // Several targets' rows between two steps were added target by target.
        return [.. track.OrderBy(row => row.TimeS)];
    }

    public void Dispose() => Network.Dispose();
}
