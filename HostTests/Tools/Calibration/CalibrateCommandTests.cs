using System.Text.Json;
using NanoMote.Calibration;
using NanoMote.HostTests.Cli;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Calibration;

public sealed class CalibrateCommandTests : IDisposable
{
    private static readonly Venue _room =
        new(SensorKind.Range, 8, 4, 1, 0.4, 0.1) { StartS = 1.7e9, DurationS = 30, Outliers = 0.02 };

    private readonly Tool _tool = new();

    private string Field => _tool.PathOf("field.json");

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Track_takes_the_file_as_it_is_and_the_same_walk_gives_the_same_file()
    {
        string[] command = Command("range", _room.Walk(1), "--target-height", "0.4");
        Outcome shown = Tool.Run(command);
        string first = File.ReadAllText(Field);
        JsonElement summary = Tool.Json(command);
        CalibrationWalk other = _room.Walk(2);
        (string readings, string truth) = Write(other, "other");
        JsonElement tracked =
            Tool.Json("track", Field, "--readings", readings, "--truth", truth, "--out", _tool.PathOf("track.csv"));

        Assert.Equal((0, ""), (shown.Status, shown.Error));
        Assert.Matches(@"s3 +│ +30 │", shown.Output);
        Assert.Equal(first, File.ReadAllText(Field));
        Assert.Equal(Venue.Scale, summary.GetProperty("model").Figure("scale"), 0.02);
        Assert.Equal(4, summary.GetProperty("sensors").GetArrayLength());
        Assert.InRange(tracked.Figure("rmse_m"), 0,
            Baseline.RmseM(_room, other, RecordedRun.ScoredTimes(other.Readings, other.Truth)));
    }

    [Theory]
    [InlineData("range", "Sensor")]
    [InlineData("rss", "SensorBle")]
    public void Provision_takes_the_file_as_it_is(string kind, string firmware)
    {
        Venue venue = kind == "range" ? _room : _room with { Kind = SensorKind.Rss, Noise = 2 };
        Tool.Json(Command(kind, venue.Walk(1), "--target-height", "0.4"));
        JsonElement manifest = Tool.Json("provision", Field, "--out", _tool.PathOf("network"));

        Assert.Equal(firmware, manifest.GetProperty("motes")[1].GetProperty("firmware").GetString());
    }

    [Fact]
    public void The_target_is_at_the_median_sensor_height_unless_told()
    {
        PairedWalk walk = new(_room.Walk(1) with { TargetHeightM = null });

        Assert.Equal(0.6, walk.TargetHeightM, 1e-9);
    }

    [Theory]
    [InlineData("rnage", "Did you mean \"range\"?")]
    [InlineData("rss", "use --kind range")]
    public void A_refusal_is_one_line_and_writes_nothing(string kind, string cure)
    {
        Tool.Refuses(Command(kind, _room.Walk(1)), cure);

        Assert.False(File.Exists(Field));
    }

    [Fact]
    public void Constant_readings_are_not_blamed_on_the_clocks()
    {
        string rows = string.Concat(Enumerable.Range(0, 90).Select(i => $"{i / 3},s{i % 3},2\n"));

        Outcome outcome = Tool.Run(
            "calibrate", "--kind", "range", "--sensors", _tool.Write("s.csv", "id,x,y\ns0,0,0\ns1,4,0\ns2,0,3\n"),
            "--readings", _tool.Write("r.csv", $"time_s,sensor,value\n{rows}"),
            "--truth", _tool.Write("t.csv", "time_s,x,y\n0,0,0\n15,4,3\n30,4,0\n"), "--out", _tool.PathOf("f.json"));

        Assert.Contains("one value throughout", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("clock", outcome.Error, StringComparison.Ordinal);
    }

    private string[] Command(string kind, CalibrationWalk walk, params string[] more)
    {
        (string readings, string truth) = Write(walk, "walk");
        string sensors = Csv("sensors.csv", "id,x,y,z", walk.Sensors.Select(s => $"{s.Id},{s.X},{s.Y},{s.Z}"));
        return ["calibrate", "--kind", kind, "--sensors", sensors, "--readings", readings, "--truth", truth,
            "--out", Field, .. more];
    }

    private (string Readings, string Truth) Write(CalibrationWalk walk, string name) => (
        Csv($"{name}.readings.csv", "time_s,sensor,value", walk.Readings.Select(r => $"{r.TimeS},{r.Sensor},{r.Value}")),
        Csv($"{name}.truth.csv", "time_s,x,y", walk.Truth.Points.Select(point => $"{point.TimeS},{point.X},{point.Y}")));

    private string Csv(string name, string header, IEnumerable<string> rows) =>
        _tool.Write(name, string.Join('\n', rows.Prepend(header)));
}
