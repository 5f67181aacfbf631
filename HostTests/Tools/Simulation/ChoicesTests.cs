using NanoMote.Deployments;
using NanoMote.Leaders;
using NanoMote.Planning;

namespace NanoMote.HostTests.Simulation;

public class ChoicesTests
{
    [Fact]
    public void Every_protocol_of_the_motes_has_its_plan() =>
        Assert.Equal(Enum.GetValues<ProtocolKind>(), Choices.ProtocolPlans.Select(protocol => protocol.Kind));

    [Theory]
    [InlineData("mixture", "gaussian", "\"central\", \"parallel\", \"leader\", \"closest\", \"binary\", \"fusion\" or \"tiers\"")]
    [InlineData("parallel", "cost-reference", "\"central\", \"closest\", \"binary\", \"fusion\" or \"tiers\"")]
    [InlineData("closest", "liu-west", "\"central\"")]
    public void A_filter_that_a_protocol_cannot_run_is_refused_with_those_that_can(string protocol, string filter, string able)
    {
        Fault? fault = Choices.Objection(Bench.Grid($"protocol={protocol}", $"filter.kind={filter}"));

        Assert.Contains($"Use protocol {able}, or", fault?.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void A_boards_measured_speed_decides_whether_a_swarm_keeps_up()
    {
        Assert.Null(Choices.Objection(DeploymentFile.Load("swarm-field", [])));
        Assert.Equal("step_s", Choices.Objection(DeploymentFile.Load("swarm-field", ["microseconds_per_instruction=30"]))?.Key);
    }

    [Fact]
    public void A_slower_board_gets_longer_rounds_to_find_its_position()
    {
        static int RoundMs(int microseconds) => new NetworkPlan(
            Bench.Grid("localization.sigma=2", $"microseconds_per_instruction={microseconds}"), new(1, 0)).Locating!.RoundMs;

        Assert.True(RoundMs(100) > RoundMs(3));
    }
}
