using NanoMote.Calibration;
using NanoMote.Simulation;
using Xunit.Abstractions;

namespace NanoMote.HostTests.Calibration;

public sealed class VenueTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, Venue> _venues = new()
    {
        ["table, four ranges in turn"] =
            new(SensorKind.Range, 2, 4, 0.2, 0.2, 0.01) { InTurn = true, Outliers = 0.05, DurationS = 40 },
        ["hall, fast ranges"] = new(SensorKind.Range, 12, 6, 0.02, 1.2, 0.1) { Outliers = 0.02, DurationS = 25 },
        ["room, a gap, Unix times"] =
            new(SensorKind.Range, 8, 5, 0.5, 0.5, 0.1) { GapS = 8, StartS = 1.7e9 + 0.37, Outliers = 0.03 },
        ["lawn, four ranges in turn"] =
            new(SensorKind.Range, 100, 4, 1, 1.5, 0.5) { InTurn = true, Outliers = 0.05, DurationS = 200 },
        ["lawn, signal strength"] = new(SensorKind.Rss, 100, 8, 1, 1.4, 4) { InTurn = true, Outliers = 0.03, DurationS = 200 },
        ["room, four slow receivers"] = new(SensorKind.Rss, 10, 4, 2, 0.3, 3) { InTurn = true, GapS = 15, DurationS = 240 },
    };

    public static TheoryData<string> Names => [.. _venues.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_calibrated_field_beats_the_simple_method_on_other_and_faster_walks(string name)
    {
        Venue venue = _venues[name];
        CalibrationResult result = Calibrator.Run(venue.Walk(seed: 1));

        (TrackScore Score, double BaselineM)[] walks = [.. Enumerable.Range(2, 4).Select(seed =>
        {
            CalibrationWalk walk = venue.Walk(seed, pace: 1.5);
            using RecordedRun run = new(result.Deployment, walk.Readings, walk.ReadingsSource, seed);
            double[] timesS = [.. RecordedRun.ScoredTimes(walk.Readings, walk.Truth)];
            return (TrackScore.Of(run.Finish(), walk.Truth, result.Deployment.Area, timesS), Baseline.RmseM(venue, walk, timesS));
        })];
        TrackScore score = TrackScore.Pool([.. walks.Select(walk => walk.Score)]);
        double baselineM = Math.Sqrt(walks.Average(walk => walk.BaselineM * walk.BaselineM));
        output.WriteLine($"{score.RmseM:G3} m against {baselineM:G3} m, coverage {score.Coverage:P0}");

        Assert.InRange(score.RmseM, 0, baselineM);
        Assert.InRange(score.Coverage, 0.85, 1);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("clock", StringComparison.Ordinal));
    }
}
