using System.Text.Json;

namespace NanoMote.HostTests.Cli;

public sealed class CostCommandTests
{
    private static readonly string[] _brief = ["--runs", "1", "--set", "simulation.steps=5"];

    [Fact]
    public void The_profile_comes_when_asked_for_with_the_costliest_method_first()
    {
        JsonElement[] rows =
            [.. Tool.Json(["cost", "test-grid", "--profile", .. _brief]).GetProperty("profile").EnumerateArray()];

        double[] instructions = [.. rows.Select(row => row.Figure("il_per_step"))];
        Assert.Equal(instructions.OrderDescending(), instructions);
        Assert.Contains(rows, row => row.GetProperty("method").GetString() == "Tracker.Step" && row.Figure("calls_per_step") > 0);
        Assert.False(Tool.Json(["cost", "test-grid", .. _brief]).TryGetProperty("profile", out _));
    }

    [Theory]
    [InlineData("test-grid", "test-grid: central, 64 particles")]
    [InlineData("two-targets", "two-targets: central")]
    [InlineData("swarm-field", "swarm-field: swarm", "--set", "sensor_layout.count=1500")]
    public void A_title_counts_particles_only_where_there_is_a_cloud(string preset, string title, params string[] more) =>
        Assert.Equal(title, Tool.Run(["cost", preset, .. _brief, .. more]).Output.Split('\n')[0].TrimEnd());
}
