using System.Text.Json;
using NanoMote.HostTests.Cli;
using Xunit.Abstractions;

namespace NanoMote.HostTests.Calibration;

/// <summary>Calibrates on one public recording and tracks the others, through the command line.</summary>
public sealed class MeasuredDataTests(ITestOutputHelper output) : IDisposable
{
    private readonly Tool _tool = new();

    private string Field => _tool.PathOf("field.json");

    public void Dispose() => _tool.Dispose();

    [SkippableFact]
    public void Bluetooth_tracks_are_within_their_targets_of_error_and_cost()
    {
        string folder = Calibrate("ble-tetam", "rss", "zigzagging_with_rotation", "1.82");
        string[] tracks = ["rectangular_with_rotation", "straight_01", "straight_03", "zigzagging_without_rotation"];

        // One seed's error scatters by 0.025 m about the mean, so each is allowed two standard deviations more.
        double[] errorsM = ErrorsM(folder, tracks);
        Assert.InRange(errorsM.Average(), 0, 1.90);
        Assert.InRange(errorsM.Max(), 0, 1.95);
        AssertEverySeedWithin(2.0, folder, tracks, "--particles", "64");
        AssertCost();
        Assert.All(tracks, track => AssertCost("--readings", Path.Join(folder, $"{track}.readings.csv")));

        void AssertCost(params string[] more)
        {
            double instructions = Tool.Json(["cost", Field, "--particles", "64", .. more]).Figure("filter_il_per_step");
            output.WriteLine($"{instructions} instructions a step");
            Assert.InRange(instructions, 1, 40_000);
        }
    }

    [SkippableFact]
    public void The_fast_ultra_wideband_track_is_within_its_targets()
    {
        string folder = Calibrate("cuhk-uwb", "range", "mid", "0.97");

        AssertEverySeedWithin(0.050, folder, ["fast"]);
        AssertEverySeedWithin(0.058, folder, ["fast"], "--particles", "64");
    }

    [SkippableTheory]
    [InlineData("ble-tetam", "rss", "zigzagging_with_rotation", "1.82",
        "rectangular_with_rotation", "straight_01", "straight_03", "zigzagging_without_rotation")]
    [InlineData("cuhk-uwb", "range", "mid", "0.97", "fast")]
    public void Four_leaders_track_within_a_tenth_of_a_central_filter(
        string set, string kind, string walk, string heightM, params string[] tracks)
    {
        string folder = Calibrate(set, kind, walk, heightM);
        double ErrorM(string protocol) => ErrorsM(
            folder, tracks, "--protocol", protocol, "--set", "leaders=null", "--set", "gateway=null",
            "--set", """leader_layout={"kind":"grid","columns":2,"rows":2}""").Average();

        double centralM = ErrorM("central");
        Assert.InRange(ErrorM("parallel") / centralM, 0.9, 1.1);
        Assert.InRange(ErrorM("mixture") / centralM, 0.9, 1.1);
    }

    [SkippableTheory]
    [InlineData("ble-tetam", "rss", "zigzagging_with_rotation", "1.82",
        "rectangular_with_rotation", "straight_01", "straight_03", "zigzagging_without_rotation")]
    [InlineData("cuhk-uwb", "range", "mid", "0.97", "fast")]
    public void The_truth_lies_in_the_ellipse_88_to_99_percent_of_the_time(
        string set, string kind, string walk, string heightM, params string[] tracks)
    {
        string folder = Calibrate(set, kind, walk, heightM);

        JsonElement[] scores =
        [
            .. from track in tracks
               from seed in Enumerable.Range(1, 3)
               select Tool.Json(
                   ["track", Field, .. Files(folder, track), "--seed", $"{seed}", "--out", _tool.PathOf("track.csv")]),
        ];

        double covered = scores.Sum(score => score.Figure("ellipse_coverage") * score.Figure("scored_seconds"));
        Assert.InRange(covered / scores.Sum(score => score.Figure("scored_seconds")), 0.88, 0.99);
    }

    private static string[] Files(string folder, string track) =>
        ["--readings", Path.Join(folder, $"{track}.readings.csv"), "--truth", Path.Join(folder, $"{track}.truth.csv")];

    private string Calibrate(string set, string kind, string track, string heightM)
    {
        string? data = Environment.GetEnvironmentVariable("NANOMOTE_DATA");
        Skip.If(string.IsNullOrEmpty(data), "NANOMOTE_DATA is not set to the folder of measured data.");
        string folder = Path.Join(data, set);
        Tool.Json(
        [
            "calibrate", "--kind", kind, "--sensors", Path.Join(folder, "sensors.csv"), .. Files(folder, track),
            "--target-height", heightM, "--out", Field,
        ]);
        return folder;
    }

    private void AssertEverySeedWithin(double targetM, string folder, string[] tracks, params string[] more) =>
        Assert.All(ErrorsM(folder, tracks, more), errorM => Assert.InRange(errorM, 0, targetM));

    /// <summary>The error over all the tracks, for each of five seeds.</summary>
    private double[] ErrorsM(string folder, string[] tracks, params string[] more)
    {
        double[] errorsM = [.. Enumerable.Range(1, 5).Select(seed =>
        {
            JsonElement[] scores = [.. tracks.Select(track =>
                Tool.Json(["track", Field, .. Files(folder, track), "--seed", $"{seed}",
                    "--out", _tool.PathOf("track.csv"), .. more]))];
            return Math.Sqrt(scores.Sum(score => score.Figure("mse_m2") * score.Figure("scored_seconds"))
                / scores.Sum(score => score.Figure("scored_seconds")));
        })];
        output.WriteLine($"{string.Join(", ", errorsM.Select(errorM => $"{errorM:G4}"))} m {string.Join(' ', more)}");
        return errorsM;
    }
}
