using System.Text.Json;
using System.Xml.Linq;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.MultiTarget;

public sealed class BoundTests
{
    private static readonly (double X, double Y)[] _cross = [(10, 0), (-10, 0), (0, 10), (0, -10)];

    [Fact]
    public void Amid_four_sensors_the_bound_is_the_width_of_one_reading()
    {
        Assert.Equal(0.3 / 2, ErrorM(new RangeSpec(0.3) { Scale = 2 }, _cross), 6);
        Assert.Equal(10 * 4 * Math.Log(10) / (10 * 2.5), ErrorM(new RssSpec(-40, 2.5, 4), _cross), 6);
        Assert.Equal(10 * 10 * 0.2 / 50, ErrorM(new AmplitudeSpec(50, 0.2), _cross), 6);
        Assert.Equal(10 * 0.05, ErrorM(new BearingSpec(0.05), _cross), 6);
        Assert.Equal(2 / Math.Sqrt(1 + (2 * 0.2 * 0.2)), ErrorM(new RangeSpec(0) { Proportional = 0.2 }, _cross), 6);
    }

    [Fact]
    public void Sensors_in_line_with_the_target_or_out_of_range_fix_nothing()
    {
        Assert.Equal(double.PositiveInfinity, ErrorM(new RangeSpec(0.1), [(3, 4), (-6, -8)]));
        Assert.Equal(double.PositiveInfinity, ErrorM(new RangeSpec(0.1) { MaxRangeM = 9 }, _cross));
    }

    [Fact]
    public void An_unknown_power_takes_a_third_sensor()
    {
        RssSpec rss = new(-40, 2, 1);

        Assert.True(double.IsFinite(ErrorM(rss, _cross[1..3])));
        Assert.Equal(double.PositiveInfinity, ErrorM(rss, _cross[1..3], double.PositiveInfinity));
        Assert.InRange(ErrorM(rss, _cross[1..], double.PositiveInfinity) / ErrorM(rss, _cross[1..]), 1.01, 2);
    }

    [Fact]
    public void The_suggested_sensor_fills_the_gap_and_gives_the_promised_bound()
    {
        using Tool tool = new();
        string[] field = ["test-grid", "--set", "area.max_x=9", "--set", "name=<b>&"];

        JsonElement before = Tool.Json(["bound", .. field, "--out", tool.PathOf("map.svg")]);
        JsonElement position = before.GetProperty("suggestions")[0];
        JsonElement after = Tool.Json(
        [
            "bound", .. field, "--add", "0", "--set",
            $$"""sensors[8]={"id":"new","x":{{position.GetProperty("x")}},"y":{{position.GetProperty("y")}}}""",
        ]);

        Assert.InRange(position.Figure("x"), 4.5, 9);
        Assert.True(after.Figure("blind_share") < before.Figure("blind_share"));
        Assert.Equal(position.Figure("rms_m"), after.Figure("rms_m"), 6);
        Assert.Contains("<b>&", XDocument.Load(tool.PathOf("map.svg")).Root!.Value);
    }

    [Fact]
    public void A_field_of_binary_sensors_is_refused()
    {
        Outcome outcome = Tool.Run("bound", "test-grid", "--set", """models={"pir":{"kind":"binary","radius_m":2}}""");

        Assert.Equal(2, outcome.Status);
        Assert.Contains("this field has none", outcome.Error);
    }

    private static double ErrorM(SensorModelSpec model, (double X, double Y)[] positions, double powerSigmaDb = 0) =>
        FixBound.Of(positions.Select(position => new Node("", position.X, position.Y) { Sensor = new("", model, 0, 0) }), 0, 0)
            .ErrorM(powerSigmaDb);
}
