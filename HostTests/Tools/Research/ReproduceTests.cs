using System.Text.Json;
using NanoMote.Experiments;
using NanoMote.HostTests.Cli;

namespace NanoMote.HostTests.Research;

public sealed class ReproduceTests
{
    [Fact]
    public void An_experiment_gives_our_figure_beside_the_papers()
    {
        JsonElement findings = Tool.Json("reproduce", "ing-central", "--runs", "2")
            .GetProperty("experiments")[0].GetProperty("findings");

        JsonElement row = findings.EnumerateArray()
            .Single(f => f.TryGetProperty("paper", out JsonElement p) && p.GetString() == "0.456");
        Assert.InRange(row.Figure("ours"), 0.1, 0.456);
    }

    [Fact]
    public void The_list_names_every_experiment_once()
    {
        string[] lines = Tool.Run("reproduce", "--list").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(Catalogue.All.Select(experiment => experiment.Name).Distinct(), lines.Select(line => line.Split(' ')[0]));
    }

    [Fact]
    public void A_misspelt_name_is_refused_with_the_right_one() => Tool.Refuses(["reproduce", "hlinca"], "\"hlinka\"");
}
