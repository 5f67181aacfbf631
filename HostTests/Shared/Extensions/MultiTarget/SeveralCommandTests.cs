using System.Text.Json;
using NanoMote.Deployments;
using NanoMote.Experiments;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Monitor;

namespace NanoMote.HostTests.MultiTarget;

public sealed class SeveralCommandTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void What_simulate_writes_of_two_targets_track_follows_and_scores()
    {
        Outcome simulated = Tool.Run("simulate", "two-targets", "--runs", "1", "--out", _tool.PathOf("run"));
        JsonElement tracked = Tool.Json(
            "track", "two-targets", "--sensors", _tool.PathOf("run/sensors.csv"), "--readings", _tool.PathOf("run/readings.csv"),
            "--truth", _tool.PathOf("run/truth.csv"), "--out", _tool.PathOf("track.csv"), "--set", "filter.active_sensors=25");

        Assert.Matches(@"(?s)\|[^\n]*1[^\n]*\|.*\|[^\n]*2[^\n]*\|.*estimates, by track", simulated.Output);
        Assert.Contains("Target 2", File.ReadAllText(_tool.PathOf("run/report.html")));
        Assert.Equal(2, TruthCsv.ReadAll(_tool.PathOf("track.csv")).Count);
        Assert.InRange(tracked.GetProperty("targets").Figure("right_count_share"), 0.95, 1);
        Assert.InRange(tracked.Figure("rmse_m"), 0.05, 1);
    }

    [Fact]
    public void The_monitor_shows_each_target_under_its_own_number_until_it_leaves()
    {
        using Watch watch = new(LimBench.Load());

        watch.Run(30);
        Assert.Equal([(1, "tracking"), (2, "tracking")],
            watch.Now.Targets.Select(target => (target.Point.Target, target.Point.Status)));
        watch.Run(48);
        Assert.Equal([1], watch.Now.Targets.Select(target => target.Point.Target));
    }

    [Fact]
    public void An_empty_field_keeps_the_usual_keys_and_has_a_report()
    {
        JsonElement summary = Tool.Json(
            "simulate", "two-targets", "--runs", "1", "--set", LimTrackExperiments.Empty, "--out", _tool.PathOf("run"));

        Assert.Equal((0, 0, 0), (summary.Figure("mse_m2"), summary.Figure("p95_m"), summary.Figure("lost_tracks")));
        Assert.True(File.Exists(_tool.PathOf("run/report.html")));
    }

    [Theory]
    [InlineData("range-field", "--protocol central --filter several", "filter.kind", "\"rss\"")]
    [InlineData("two-targets", "--protocol parallel", "filter.kind", "\"central\"")]
    [InlineData("two-targets", "--set filter.active_sensors=8", "several.most", "12 readings")]
    [InlineData("two-targets", "--set several.most=5", "several.most", "from 1 to 4")]
    [InlineData("two-targets", "--set several.floor_dbm=0", "several.floor_dbm", "empty field")]
    [InlineData("two-targets", "--set simulation.targets[1].from.x=900", "simulation.targets[1].from", "outside the area")]
    [InlineData("test-grid", "--set simulation.targets=[]", "simulation.targets", "rss")]
    public void A_field_that_cannot_hold_several_targets_is_refused_by_key(string field, string options, string key, string cause)
    {
        Outcome outcome = Tool.Run(["simulate", field, "--runs", "1", .. options.Split(' ')]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(key, outcome.Error);
        Assert.Contains(cause, outcome.Error);
    }
}
