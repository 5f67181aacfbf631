using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Experiments;
using NanoMote.MultiTarget;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.MultiTarget;

public sealed class MultiTargetTrackerTests
{
    [Theory]
    [InlineData("radio.loss=0")]
    [InlineData("several.floor_dbm=null")]
    [InlineData("simulation.outliers=0.05")]
    public void Two_targets_are_counted_and_followed_over_the_radio(string setting)
    {
        SimulationSummary summary = Simulate(5, setting);

        Assert.InRange(summary.Targets!.RightCountShare, 0.95, 1);
        Assert.InRange(summary.Targets.WorstBirthDelay!.Value, 0, 2);
        Assert.InRange(summary.Targets.WorstDeathDelay!.Value, 0, 2);
        Assert.Equal(0, summary.Targets.FalseTracks);
        Assert.InRange(summary.MedianM, 0, 0.6);
        Assert.InRange(summary.EllipseCoverage, 0.85, 0.99);
    }

    [Fact]
    public void The_count_stays_right_when_a_fifth_of_the_frames_are_lost() =>
        Assert.InRange(Simulate(5, "radio.loss=0.2").Targets!.RightCountShare, 0.95, 1);

    [Theory]
    [InlineData(0.1)]
    [InlineData(4)]
    public void Noise_alone_starts_no_track(double sigmaDb) =>
        Assert.Equal(1, Simulate(4, LimTrackExperiments.Empty, $"models.rss.sigma_db={sigmaDb}").Targets!.RightCountShare);

    [Fact]
    public void A_rebooted_gateway_finds_both_targets_again()
    {
        Deployment field = LimBench.Load();
        using SimulatedRun run = new(field, new Seeds(1, 0));
        SimulatedBoard gateway = run.Network.Board(run.Network.Plan.Field.Gateway.Id);
        run.Network.RunThrough(10);
        gateway.Kill();
        gateway.Reboot();
        run.Network.RunThrough(60);

        // A gateway that boots alone starts a new epoch, so its last rows are found by their order.
        TrackPoint[] last = [.. run.Network.Track.TakeLast(2)];
        Assert.NotEqual(last[0].Target, last[1].Target);
        Assert.All(run.Truths, truth => Assert.Contains(
            last, row => row.Status == TrackPoint.Tracking && double.Hypot(row.X - truth.At(60).X, row.Y - truth.At(60).Y) < 15));
    }

    [Fact]
    public void The_preset_fits_a_motes_budget_and_allocates_nothing()
    {
        CostReport cost = CostAnalysis.Measure(LimBench.Load(), null, 4, 1);

        Assert.InRange(cost.FilterIlPerStep, 1, cost.LeaderIlPerStep);
        Assert.InRange(cost.LeaderIlPerStep, 1, 200_000);
        Assert.Equal(0, cost.AllocationsPerStep);
    }

    [Fact]
    public void Fixed_point_tracks_as_well_as_double()
    {
        Deployment field = LimBench.Load();

        Assert.InRange(OspaM(inDouble: false) / OspaM(inDouble: true), 0.95, 1.05);

        double OspaM(bool inDouble) =>
            SetSummary.Of([.. Enumerable.Range(0, 3).Select(run => new LimBench(field).Track(new Seeds(1, run), inDouble))])
                .OspaM;
    }

    [Theory]
    [InlineData("models.rss.sigma_db=0.02", "several.power_sigma_db=30", "models.rss.exponent=8", "several.floor_dbm=null")]
    [InlineData("models.rss.sigma_db=30", "several.power_drift_db=10", "models.rss.exponent=0.5")]
    [InlineData("target.motion.speed_mps=100", "several.power_sigma_db=0", "several.floor_dbm=null")]
    public void Senseless_readings_leave_bounded_estimates_with_distinct_ids(params string[] settings)
    {
        LimBench bench = new(LimBench.Load([.. settings, "several.most=4", "filter.active_sensors=25"]));
        MultiTargetTracker tracker = new(bench.Readings, bench.Area, 3);
        Random random = new(1);
        int reported = 0;
        for (int step = 0; step < 1500; step++)
        {
            // Stretches of sense let tracks start, for the nonsense to work on.
            double[] sense = bench.Read([(12, 12 + (step % 20)), (100, 100)], random);
            double sizeDb = step % 20 < 10 ? 0 : Math.Pow(10, random.Next(-1, 5));
            bench.Offer([.. sense.Select(dbm => dbm + (sizeDb * (random.NextDouble() - 0.5))).Take(random.Next(40))]);
            tracker.Step();

            TargetEstimate[] news = tracker.Estimates[..tracker.Reported];
            reported += news.Length;
            Assert.Distinct(news.Select(estimate => estimate.Target));
            Assert.All(news, estimate =>
            {
                Assert.InRange(estimate.Target, 1, 255);
                Assert.InRange(estimate.X, -2 * Units.Span, 3 * Units.Span);
                Assert.InRange(estimate.VarX + estimate.VarY, 0, 64L * Units.Span * Units.Span);
            });
        }

        Assert.NotEqual(0, reported);
    }

    private static SimulationSummary Simulate(int runs, params string[] settings) =>
        new Trial(runs, 1, CancellationToken.None).Simulate(LimBench.Preset, settings);
}
