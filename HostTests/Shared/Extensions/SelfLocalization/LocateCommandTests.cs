using System.Text.Json;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;

namespace NanoMote.HostTests.SelfLocalization;

public sealed class LocateCommandTests : IDisposable
{
    // Every link of "m", which stands at (3, 4), and one of "lone".
    private const string Nodes = "id,x,y,is_beacon\na,0,0,1\nb,6,0,1\nc,0,8,1\nd,6,8,1\nm,,,0\nlone,,,0\n";
    private const string Links = "from,to,value\na,m,5\nb,m,5\nm,c,5\nm,d,5\nlone,a,2\n";

    private readonly Tool _tool = new();

    private string Out => _tool.PathOf("positions.csv");

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void The_output_is_a_sensors_file_of_the_motes_that_have_a_position()
    {
        JsonElement summary = Tool.Json(Ranges(Nodes, Links, "--sigma", "0.05"));

        IReadOnlyList<SensorSpec> sensors = SensorsCsv.Read(Out);
        Assert.Equal(["a", "b", "c", "d", "m"], sensors.Select(sensor => sensor.Id));
        Assert.InRange(double.Hypot(sensors[4].X - 3, sensors[4].Y - 4), 0, 0.01);
        JsonElement unplaced = Assert.Single(summary.GetProperty("unplaced").EnumerateArray());
        Assert.Equal(
            ("lone", "too-few-links"), (unplaced.GetProperty("id").GetString(), unplaced.GetProperty("reason").GetString()));
    }

    [Fact]
    public void A_position_that_is_given_for_a_mote_scores_and_changes_nothing()
    {
        Tool.Json(Ranges(Nodes, Links, "--sigma", "0.05"));
        string blind = File.ReadAllText(Out);

        JsonElement summary = Tool.Json(Ranges(Nodes.Replace("m,,,0", "m,303,404,0"), Links, "--sigma", "0.05"));

        Assert.Equal(blind, File.ReadAllText(Out));
        Assert.Equal(500, summary.Figure("rmse_m"), 0.01);
    }

    [Theory]
    [InlineData("a,0,0,1", "a,,,1", "line 2: x: is empty")]
    [InlineData("m,,,0", "m,1,,0", "line 6: y: is empty")]
    [InlineData("b,6,0,1", "a,6,0,1", "already on line 2")]
    [InlineData("b,6,0,1", "b,6,0,maybe", "Write 1 or 0")]
    [InlineData(",1\n", ",0\n", "no node is a beacon")]
    [InlineData("lone,a,2", "loan,a,2", "the nearest is \"lone\"")]
    [InlineData("lone,a,2", "lone,a,-70", "--kind rss")]
    [InlineData("lone,a,2", "lone,a,2", "Give --sigma")]
    public void Bad_input_is_refused_with_its_cure_and_nothing_is_written(string from, string to, string message)
    {
        Outcome outcome = Tool.Run(Ranges(Nodes.Replace(from, to), Links.Replace(from, to)));

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Error);
        Assert.False(File.Exists(Out));
    }

    [Theory]
    [InlineData("radio.loss=0.2")]
    [InlineData("faults.compute_time=true")]
    [InlineData("localization.rough_sigma_m=0.5")]
    public void The_motes_of_a_deployment_find_their_positions(string setting)
    {
        JsonElement summary = Tool.Json(
            "locate", "test-grid", "--out", Out, "--set", "localization.kind=range", "--set", "localization.sigma=0.02",
            "--set", """localization.beacons=[{"id":"s1"},{"id":"s3"},{"id":"s5"},{"id":"s7"}]""", "--set", setting);

        Assert.Equal(6, summary.Figure("placed"));
        Assert.InRange(summary.Figure("rmse_m"), 0.001, 0.04);
    }

    [SkippableTheory]
    [InlineData("--ref-power", "-61.3", "--exponent", "1.49", "--sigma", "4.48")]
    [InlineData]
    public void Every_measured_Bluetooth_position_is_found_within_the_target(params string[] model)
    {
        string? data = Environment.GetEnvironmentVariable("NANOMOTE_DATA");
        Skip.If(string.IsNullOrEmpty(data), "NANOMOTE_DATA is not set to the folder of measured data.");
        string folder = Path.Join(data, "ble-tetam-static");

        JsonElement summary = Tool.Json(
            ["locate", "--kind", "rss", "--nodes", Path.Join(folder, "nodes.csv"), "--links", Path.Join(folder, "links.csv"),
                "--out", Out, .. model]);

        Assert.Equal(81, summary.Figure("scored"));
        Assert.InRange(summary.Figure("rmse_m"), 0, 3.9);
    }

    private string[] Ranges(string nodes, string links, params string[] more) =>
        ["locate", "--kind", "range", "--nodes", _tool.Write("nodes.csv", nodes), "--links", _tool.Write("links.csv", links),
            "--out", Out, .. more];
}
