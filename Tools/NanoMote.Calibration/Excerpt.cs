using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Calibration;

/// <summary>An unbroken stretch of a walk, short enough to replay many times.</summary>
/// <param name="Walk">The whole walk.</param>
/// <param name="Readings">The stretch's readings, on the replay's clock.</param>
/// <param name="Truth">The path on that clock.</param>
internal sealed record Excerpt(PairedWalk Walk, IReadOnlyList<Reading> Readings, Truth Truth)
{
    private const int MaxExcerpts = 4;
    private const int MaxReadings = 4000;
    private const int MaxSteps = 500;
    private const double MinDurationS = 3;

    public double DurationS => Readings[^1].TimeS - Readings[0].TimeS;

    /// <summary>A few stretches from all over the walk; their size does not grow with it.</summary>
    public static Excerpt[] From(PairedWalk walk, double shortestStepS)
    {
        double longestS = Math.Max(MaxSteps * shortestStepS, 50 * walk.IntervalS);
        double longestGapS = Math.Max(20, 10 * walk.IntervalS);
        List<List<Reading>> stretches = [[]];
        foreach (Reading reading in walk.Readings)
        {
            List<Reading> open = stretches[^1];
            if (open.Count > 0 && (reading.TimeS - open[0].TimeS > longestS || reading.TimeS - open[^1].TimeS > longestGapS
                || (open.Count >= MaxReadings && reading.TimeS - open[0].TimeS > 2 * MinDurationS)))
            {
                stretches.Add([]);
            }

            stretches[^1].Add(reading);
        }

        stretches.RemoveAll(stretch => stretch[^1].TimeS - stretch[0].TimeS < MinDurationS);
        int fullest = stretches.Count > 0 ? stretches.Max(stretch => stretch.Count) : throw TooBroken(walk);
        return [.. Evenly.Take([.. stretches.Where(stretch => stretch.Count >= fullest / 4)], MaxExcerpts)
            .Select(stretch => new Excerpt(walk, stretch, walk.TruthDuring(stretch)))];
    }

    public static InputException TooBroken(PairedWalk walk) => new(
        $"{walk.Recorded.ReadingsSource}: the readings come in bursts too short to track. Record one unbroken walk.");

    /// <summary>The stretch without a first part of its readings.</summary>
    public Excerpt Without(double part) => this with { Readings = [.. Readings.Skip((int)(part * Readings.Count))] };

    /// <summary>The same path at twice the speed. Each sensor keeps every other reading, and so its rate.</summary>
    public Excerpt Hurried()
    {
        double Halve(double timeS) => (Readings[0].TimeS + timeS) / 2;

        Dictionary<string, int> seen = [];
        Reading[] readings = [.. Readings
            .Where(reading => (seen[reading.Sensor] = seen.GetValueOrDefault(reading.Sensor) + 1) % 2 == 1)
            .Select(reading => reading with { TimeS = Halve(reading.TimeS) })];
        return new(Walk, readings, new([.. Truth.Points.Select(point => point with { TimeS = Halve(point.TimeS) })]));
    }

    /// <summary>Tracks the stretch with simulated motes, and scores each step outside start-up and silences.</summary>
    public TrackScore Replay(Deployment deployment, int seed, CancellationToken cancellation)
    {
        using RecordedRun run = new(deployment, Readings, Walk.Recorded.ReadingsSource, seed);
        List<TrackPoint> track = run.Finish(cancellation);
        return TrackScore.Of(track, Truth, deployment.Area, ScoredTimes(Math.Min(deployment.StepS, 1)));
    }

    private IEnumerable<double> ScoredTimes(double everyS)
    {
        double timeoutS = Math.Max(1, 2 * Walk.IntervalS);
        double fromS = Readings[0].TimeS + Math.Min(timeoutS, DurationS / 3);
        int last = 0;
        for (double tick = Math.Ceiling(fromS / everyS); tick * everyS <= Readings[^1].TimeS; tick++)
        {
            double timeS = Math.Round(tick * everyS, 3);
            while (last + 1 < Readings.Count && Readings[last + 1].TimeS <= timeS)
            {
                last++;
            }

            if (timeS - Readings[last].TimeS <= timeoutS)
            {
                yield return timeS;
            }
        }
    }
}
