using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Experiments;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Leaders;
using NanoMote.HostTests.Simulation;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Clusters;

/// <summary>The protocols for sensors that give one bit: <c>binary</c>, <c>tiers</c> and <c>counts</c>.</summary>
public sealed class DetectorTests
{
    private const string Apart = """leaders=[{"id":"hub","x":0,"y":15},{"id":"near","x":-2,"y":0},{"id":"far","x":6,"y":0}]""";

    public static TheoryData<string> Protocols => ["binary", "tiers", "counts"];

    [Fact]
    public void An_unknown_radius_is_found_and_costs_little_beside_a_floating_point_filter_that_knows_it()
    {
        Deployment field = DeploymentFile.Load("binary-field", ["filter.particles=500", "models.detector.radius_m=26"]);
        double oursM2 = 0, idealM2 = 0, radiusM2 = 0;
        for (int number = 0; number < 4; number++)
        {
            using SimulatedRun run = new(field, new Seeds(1, number), recorded: true);
            RunResult result = run.Finish();
            TrackPoint[] ideal = [.. new DetectorReferenceFilter(result.Record!, false, new(1)).Follow()];
            oursM2 += result.Score.MseM2;
            idealM2 += TrackScore.Of(ideal, run.Truth, field.Area, SimulatedRun.ScoredTimes(field, run.Truth)).MseM2;
            radiusM2 += Math.Pow(26 + result.Constants[0].Estimate - 30.2, 2) / 4;
        }

        // A search forgets the radius, so a run with a late one ends further off than the rest.
        Assert.InRange(Math.Sqrt(radiusM2), 0, 2.5);
        Assert.InRange(Math.Sqrt(oursM2 / idealM2), 0.8, 1.4);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Two_tiers_track_within_ten_metres(string protocol) => Assert.InRange(
        Fields.Simulate(DeploymentFile.Load("tiered-field", [$"protocol={protocol}", "filter.particles=500"]), 4).RmseM, 1, 10);

    [Theory]
    [MemberData(nameof(Protocols))]
    public void With_no_target_only_heartbeats_are_sent(string protocol)
    {
        using Bench bench = new(Pair(protocol, "simulation.target_enters_s=50"));

        bench.RunUntil(40.5);

        Assert.Equal(40 / 5, bench.From("a").Count(frame => frame.Header.Kind == FrameKind.Report));
        Assert.DoesNotContain(bench.Frames, frame => frame.Header.Kind is FrameKind.Schedule or FrameKind.Summary);
        Assert.Empty(bench.Network.Track);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_living_sensors_silence_counts_and_a_dead_ones_does_not(string protocol)
    {
        // The target is where only a detects. With b's silence it is on a's far side, and without it anywhere around a.
        // A count tells the two apart only if they are in different clusters.
        string[] layout = protocol == "counts" ? [Apart] : [];

        Assert.InRange(LastX(Pair(protocol, layout)), -10, -3);
        Assert.InRange(LastX(Pair(protocol, [.. layout, """faults.outages=[{"mote":"b","at_s":1}]"""])), -2, 2);
    }

    [Theory]
    [InlineData("binary")]
    [InlineData("counts")]
    public void The_sensors_of_a_leader_that_is_not_heard_do_not_count_as_silent(string protocol)
    {
        Assert.InRange(LastX(Pair(protocol, Apart)), -10, -3);
        Assert.InRange(LastX(Pair(protocol, Apart, """faults.outages=[{"mote":"far","at_s":1}]""")), -2, 2);
    }

    [Theory]
    [InlineData("range-field", "binary", "needs sensors of the kind \"binary\"")]
    [InlineData("range-field", "counts", "needs sensors of the kind \"binary\"")]
    [InlineData("tiered-field", "fusion", "Use protocol \"tiers\"")]
    [InlineData("binary-field", "counts", "cannot run the filter \"gaussian\"")]
    [InlineData("fusion-field", "fusion", "gives its particles no cost", "fusion.summary=best")]
    [InlineData("binary-field", "binary", "allows 255", "leader_layout.columns=1", "leader_layout.rows=1", "radio.range_m=999")]
    public void A_field_that_does_not_suit_is_refused(string preset, string protocol, string cause, params string[] settings)
    {
        Outcome outcome =
            Tool.Run(["simulate", preset, "--protocol", protocol, .. settings.SelectMany(one => new[] { "--set", one })]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_comparison_of_all_leaves_out_with_a_note_those_that_cannot_run()
    {
        Outcome outcome = Tool.Run("simulate", "fusion-field", "--protocol", "all", "--runs", "1", "--set", "simulation.steps=5");

        Assert.Equal(0, outcome.Status);
        Assert.Contains("binary is left out", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("parallel is left out", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("fusion is left out", outcome.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void One_bit_of_bluetooth_tracks_better_than_the_centroid_of_the_detecting_sensors()
    {
        Skip.If(OneBit.Folder is null, "NANOMOTE_DATA is not set to the folder of measured data.");

        Finding[] findings = [.. OneBit.Findings(new Trial(1, 1, CancellationToken.None))];

        double centroidM = findings.Where(row => row.Case.StartsWith("centroid", StringComparison.Ordinal)).Min(row => row.Ours);
        Assert.InRange(findings.Single(row => row.Case == "binary").Ours, 0.5, centroidM);
    }

    [Fact]
    public void Detectors_learn_of_a_new_epoch_before_they_miss_its_sync_frames()
    {
        using Bench bench = new(Pair(
            "binary", """leaders=[{"id":"hub","x":0,"y":15}]""", "simulation.steps=700",
            """faults.outages=[{"mote":"hub","at_s":610,"for_s":0.3}]"""));

        bench.RunUntil(660);

        Assert.Contains(bench.Network.Track, point => point.TimeS > 610 && point.Status == TrackPoint.Tracking);
    }

    /// <summary>Two detectors whose discs overlap, and from the 15th second a target that only one sees.</summary>
    private static Deployment Pair(string protocol, params string[] settings) => DeploymentFile.Load("tiered-field",
    [
        $"protocol={protocol}", """area={"min_x":-20,"min_y":-20,"max_x":20,"max_y":20}""", "models.detector.radius_m=10",
        "sensor_layout=null", """sensors=[{"id":"a","x":0,"y":0},{"id":"b","x":5,"y":0}]""",
        "leader_layout=null", """leaders=[{"id":"hub","x":0,"y":15},{"id":"near","x":2,"y":0}]""", "gateway=hub",
        """target={"motion":{"kind":"random-walk","max_speed_mps":3},"start":{"x":-8,"y":0,"known":false}}""",
        """simulation.motion={"kind":"random-walk","max_speed_mps":0.01}""", "simulation.target_enters_s=15",
        "binary.sign_of_life_s=5", "filter.particles=500", .. settings,
    ]);

    private static double LastX(Deployment field)
    {
        using Bench bench = new(field);
        bench.RunUntil(50);
        return bench.Network.Track.TakeLast(20).Average(point => point.X);
    }
}
