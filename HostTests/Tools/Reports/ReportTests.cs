using System.Text.Json;
using System.Xml.Linq;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;
using NanoMote.Reports;

namespace NanoMote.HostTests.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void A_comparison_has_one_page_with_each_protocols_figures_and_a_map_for_each()
    {
        JsonElement protocols = Simulate("test-grid", "--protocol", "central,closest").GetProperty("protocols");

        XElement page = Page("run/report.html");
        Assert.Equal(
            ["RMS error", .. protocols.EnumerateArray().Select(summary => $"{Markup.Figure(summary.Figure("rmse_m"))} m")],
            page.Descendants("tr").ElementAt(1).Elements().Select(cell => cell.Value));
        Assert.Equal(
            ["Error over time", "Distribution of the error", "Airtime", "Estimated battery life"],
            page.Descendants("h2").Select(heading => heading.Value));
        Assert.Distinct(page.Descendants().Attributes("id").Select(id => id.Value));
        Assert.Contains("closest", XElement.Load(_tool.PathOf("run/closest/map.svg")).Value, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<script>alert(1)")]
    [InlineData("=1+1")]
    [InlineData("\"&]]> 北😀")]
    public void A_motes_name_stays_text(string name)
    {
        string field = Presets.Text("test-grid").Replace("\"s1\"", JsonSerializer.Serialize(name), StringComparison.Ordinal)
            .Replace("\"test-grid\"", JsonSerializer.Serialize(name), StringComparison.Ordinal);
        Simulate(_tool.Write("field.json", field));

        XElement page = Page("run/report.html");
        Assert.Equal(name, page.Descendants("h1").Single().Value);
        Assert.Equal(3, page.Descendants(Markup.Svg + "text").Count(text => text.Value == name));
        Assert.Single(XElement.Load(_tool.PathOf("run/map.svg")).Descendants(Markup.Svg + "text"), text => text.Value == name);
        Assert.Equal(1, File.ReadAllText(_tool.PathOf("run/report.html")).AsSpan().Count("<script"));
    }

    [Fact]
    public void Track_replaces_its_own_report_and_nothing_else()
    {
        Simulate("test-grid", "--no-report");
        Assert.False(File.Exists(_tool.PathOf("run/report.html")));
        _tool.Write("walk.svg", "<svg>a drawing of the room, made by its owner</svg>");

        Assert.Contains("walk.svg: this is not a report", Track("walk.csv").Error, StringComparison.Ordinal);
        Assert.Equal("Stated uncertainty over time", Page("walk.html").Descendants("h2").First().Value);
        Track("walk.csv", "--truth", _tool.PathOf("run/truth.csv"));
        Assert.Equal("Error over time", Page("walk.html").Descendants("h2").First().Value);
        Assert.StartsWith("<svg>a drawing", File.ReadAllText(_tool.PathOf("walk.svg")), StringComparison.Ordinal);

        Track("odd.html");
        Assert.StartsWith("time_s,", File.ReadAllText(_tool.PathOf("odd.html")), StringComparison.Ordinal);
        Track("bare.csv", "--no-report");
        Assert.Single(Directory.GetFiles(_tool.PathOf(""), "bare.*"));
    }

    [SkippableFact]
    public void A_device_gets_no_report_beside_it()
    {
        Skip.If(OperatingSystem.IsWindows(), "There is no /dev/null.");
        Simulate("test-grid", "--no-report");
        File.CreateSymbolicLink(_tool.PathOf("sink.csv"), "/dev/null");

        Assert.Empty(Track("sink.csv").Error);
        Assert.Single(Directory.GetFiles(_tool.PathOf(""), "sink.*"));
    }

    [Fact]
    public void A_day_of_two_targets_makes_a_small_page_with_both_and_a_reference_curve()
    {
        TrackPoint[] track = [.. Enumerable.Range(0, 2 * 86_400).Select(i =>
            new TrackPoint(
                1.7e9 + (i / 2), 1 + (i % 2), 2 + Math.Sin(i), 1 + (i % 2), 0, 0, 0.01, 0, 0.02, TrackPoint.Tracking))];
        Write(track, new Curve("Lower bound", [(1.7e9, 0.1), (1.7e9 + 86_400, 0.1)]));

        XElement page = Page("page.html");
        JsonElement playback = JsonElement.Parse(page.Descendants("figure").Single().Attribute("data-playback")!.Value);
        Assert.Equal([1, 2], playback.GetProperty("tracks").EnumerateArray().Select(each => each.Figure("target")));
        Assert.Equal(["Target 1", "Target 2", "Lower bound"], page.Descendants("span").Take(3).Select(key => key.Value));
        Assert.InRange(new FileInfo(_tool.PathOf("page.html")).Length, 1, 1_000_000);
    }

    [Fact]
    public void An_empty_track_still_has_its_map()
    {
        Write([]);

        Assert.Contains(Page("page.html").Descendants(Markup.Svg + "text"), text => text.Value == "west");
    }

    [Fact]
    public void Thinning_an_error_curve_keeps_a_single_jump() => Assert.Contains(
        (7777, 9), ChartCards.Peaks([.. Enumerable.Range(0, 100_000).Select(i => ((double)i, i == 7777 ? 9.0 : 1))], 400));

    [Fact]
    public void An_ellipse_along_the_diagonal_leans_up_and_to_the_right()
    {
        MapFrame frame = new(TestGrid());

        (double along, double across, double degrees) = frame.Ellipse(new(0, 1, 0, 0, 0, 0, 2.5, 1.5, 2.5, ""));

        Assert.Equal(-45, degrees, 6);
        Assert.Equal(2 * 2.4477, along / frame.Scale, 0.001);
        Assert.Equal(2.4477, across / frame.Scale, 0.001);
        Assert.Equal(frame.X(1) - frame.X(0), frame.Y(0) - frame.Y(1), 6);
    }

    private static Field TestGrid() => new(DeploymentFile.Load("test-grid", []), new Random(1));

    private void Write(TrackPoint[] track, params Curve[] references) => new ReportFiles(Assert.Fail).WritePage(
        _tool.PathOf("page.html"), new("field", "", [new(TestGrid(), track, [], 0, 0, [])]) { References = references });

    private JsonElement Simulate(params string[] args) =>
        Tool.Json(["simulate", .. args, "--runs", "2", "--set", "simulation.steps=20", "--out", _tool.PathOf("run")]);

    private Outcome Track(string name, params string[] args)
    {
        Outcome outcome =
            Tool.Run(
                ["track", "test-grid", "--readings", _tool.PathOf("run/readings.csv"), "--out", _tool.PathOf(name), .. args]);
        Assert.True(outcome.Status == 0, outcome.Error);
        return outcome;
    }

    private XElement Page(string name)
    {
        string html = File.ReadAllText(_tool.PathOf(name));
        return XElement.Parse(
            html[html.IndexOf("<main>", StringComparison.Ordinal)..html.LastIndexOf("<script>", StringComparison.Ordinal)]);
    }
}
