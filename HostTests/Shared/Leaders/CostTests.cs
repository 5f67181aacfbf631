using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Leaders;

/// <summary>
/// Instruction counts and heaps are exact, so their budgets are held here. A step includes the firmware's share.
/// </summary>
public sealed class CostTests
{
    [Theory]
    [InlineData("central", 64, 20_000)]
    [InlineData("central", 500, 125_000)]
    [InlineData("parallel", 64, 20_000)]
    public void A_filter_step_keeps_to_its_budget(string protocol, int particles, int budget) =>
        Assert.InRange(Cost(Fields.Range(protocol, $"filter.particles={particles}")).FilterIlPerStep, budget / 2, budget);

    [Fact]
    public void The_busiest_parallel_leader_keeps_to_its_budget()
    {
        CostReport cost = Cost(Fields.Range("parallel"), runs: 6);

        Assert.InRange(cost.LeaderIlPerStep, cost.FilterIlPerStep, 60_000);
        Assert.Empty(cost.Warnings);
    }

    [Fact]
    public void A_hop_of_a_chain_keeps_to_its_budget() =>
        Assert.InRange(Cost(Fields.Acoustic()).LeaderIlPerStep, 50_000, 200_000);

    [Theory]
    [MemberData(nameof(Fields.All), MemberType = typeof(Fields))]
    public void Motes_fit_their_heaps(string protocol)
    {
        CostReport cost = Cost(Fields.Range(protocol, "simulation.steps=8"));

        Assert.InRange(cost.LeaderHeapBytes, 10_000, 34 * 1024);
        Assert.InRange(cost.SensorHeapBytes, 1_000, 8 * 1024);
    }

    [Theory]
    [MemberData(nameof(Fields.Distributed), MemberType = typeof(Fields))]
    public void Work_and_memory_do_not_grow_with_the_network(string protocol)
    {
        // The smaller is already large enough for every table to be full.
        CostReport small = Cost(Spread(protocol, 8), runs: 1);
        CostReport large = Cost(Spread(protocol, 25), runs: 1);

        Assert.InRange(large.LeaderHeapBytes / (double)small.LeaderHeapBytes, 0.9, 1.1);
        Assert.InRange(large.SensorHeapBytes / (double)small.SensorHeapBytes, 0.9, 1.1);
        Assert.InRange(large.LeaderIlPerStep / small.LeaderIlPerStep, 0.7, 1.3);
    }

    private static Deployment Spread(string protocol, int side) => Fields.Range(
        protocol, $"area.max_x={32 * side}", $"area.max_y={32 * side}", $"leader_layout.columns={side}",
        $"leader_layout.rows={side}", $"sensor_layout.count={8 * side * side}", "radio.range_m=80",
        "target.start.x=60", "target.start.y=60", "simulation.steps=48");

    private static CostReport Cost(Deployment field, int runs = 2) => CostAnalysis.Measure(field, null, runs, 1);
}
