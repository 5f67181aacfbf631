using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Experiments;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Leaders;
using NanoMote.HostTests.Simulation;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Swarm;

public class SwarmTests
{
    [Theory]
    [InlineData("radio.loss=0")]
    [InlineData("radio.loss=0.2", "faults.duplicates=0.1", "faults.drift_ppm=50", "faults.collisions=true")]
    [InlineData("""target.motion={"kind":"constant-velocity","speed_mps":0.25,"memory_s":30}""")]
    [InlineData("""target.motion={"kind":"random-walk","max_speed_mps":0.5}""")]
    public void The_estimate_is_within_the_motes_spacing(params string[] settings)
    {
        SimulationSummary summary = Fields.Simulate(SmallSwarm.Field(settings), 3);

        Assert.InRange(summary.RmseM, 0, 1);
        Assert.InRange(summary.TrackingShare, 0.95, 1);
    }

    [Fact]
    public void The_central_filter_does_better_with_the_same_readings()
    {
        RunResult run = MonteCarlo.Run(SmallSwarm.Field(), 1, 1)[0];

        Assert.InRange(CentralBinaryFilter.MseM2(run.Record!, new Random(1)), 0.001, run.Score.MseM2);
    }

    [Fact]
    public void Only_motes_near_the_target_work_and_far_ones_seldom_listen()
    {
        using Bench bench = new(SmallSwarm.Field());

        var awake = Wakefulness.Watch(bench.Network, 30);

        // A disc of 6 to 9 m, in 1024 m².
        Assert.InRange(awake.Working, 0.11, 0.25);
        Assert.InRange(awake.Listening, awake.Working + 0.03, 0.5);
        Assert.InRange(awake.RadioTime, 0.01, awake.Working);
    }

    [Fact]
    public void A_search_finds_a_target_whose_start_is_not_known()
    {
        using Bench bench = new(SmallSwarm.Field(
            "target.start.known=false", "target.start.x=6", "target.start.y=24", "target.motion.speed_mps=0.05",
            "simulation.steps=50"));

        RunResult result = bench.Run.Finish();

        Assert.True(bench.Network.Track.First(point => point.Status == "tracking").TimeS > 6);
        Assert.InRange(result.Score.ErrorsM.TakeLast(10).Average(), 0, 1);
    }

    [Fact]
    public void A_target_that_vanishes_is_reported_lost_and_none_is_made_up()
    {
        using Bench bench = new(SmallSwarm.Field("simulation.target_leaves_s=21"));

        bench.Run.Finish();

        TrackPoint last = bench.Network.Track.Last(point => point.Status != "searching");
        Assert.Equal("lost", last.Status);
        Assert.InRange(last.TimeS, 22, 32);
    }

    [Fact]
    public void The_track_outlives_a_tenth_of_the_motes_and_a_rebooted_mote_joins_again()
    {
        using Bench bench = new(SmallSwarm.Field());
        bench.RunUntil(11);
        (double x, double y) = bench.Run.Truth.At(30);
        SimulatedBoard near = bench.Network.Air.Boards[bench.Network.Plan.Field.SensorIndex.Nearest(x + 3, y, 1)[0].Item.Address];
        bench.Network.Air.Boards.Where(board => board.Node.Address % 10 == 0 && !board.Node.IsLeader).ToList()
            .ForEach(board => board.Kill());
        near.Reboot();

        Assert.InRange(bench.Run.Finish().Score.RmseM, 0, 1);
        Assert.Contains(bench.From(near.Node.Id), frame => frame.TimeS > 11 && frame.Header.Kind == FrameKind.Post);
    }

    [Fact]
    public void The_motes_keep_up_when_computing_takes_time_and_allocate_nothing()
    {
        Deployment field = SmallSwarm.Field("faults.compute_time=true", "simulation.steps=10");

        CostReport cost = CostAnalysis.Measure(field, null, 1, 1);

        Assert.Empty(cost.Warnings);
        Assert.Equal(0, cost.AllocationsPerStep);
        Assert.InRange(cost.SensorHeapBytes, 1000, 8000);
        Assert.InRange(Fields.Simulate(field, 1).RmseM, 0, 1);
    }

    [Theory]
    [InlineData("models", """models={"a":{"kind":"range","sigma_m":1}}""")]
    [InlineData("leader_layout", "leader_layout.rows=2")]
    [InlineData("sensor_layout", "sensor_layout.count=100")]
    [InlineData("step_s", "step_s=0.5")]
    [InlineData("radio.range_m", "radio.range_m=10")]
    [InlineData("monitor.forward_readings", "monitor.forward_readings=true")]
    public void A_field_that_it_cannot_run_is_refused_by_its_key(string key, string setting)
    {
        Deployment field = SmallSwarm.Field(setting);

        Assert.Contains($"{key}: ", Assert.Throws<InputException>(() => new NetworkPlan(field, new Seeds(1, 0))).Message);
    }

    [Fact]
    public void A_comparison_of_all_protocols_leaves_it_out_with_a_note()
    {
        Cli.Outcome outcome =
            Tool.Run("simulate", "test-grid", "--protocol", "all", "--runs", "1", "--set", "simulation.steps=5");

        Assert.Equal(0, outcome.Status);
        Assert.DoesNotContain("swarm", outcome.Output);
        Assert.Contains("swarm is left out. models:", outcome.Error);
    }

    [Fact]
    public void No_board_is_provisioned_for_it() => Assert.Contains(
        "no firmware image", Assert.Throws<InputException>(() => new Provision(SmallSwarm.Field(), new byte[32], null)).Message);

    [Fact]
    public void A_plain_leader_refuses_the_gateways_configuration_as_too_new()
    {
        NetworkPlan plan = new(SmallSwarm.Field(), new Seeds(1, 0));
        ConfigReader reader = new(plan.ConfigurationOf(plan.Field.Gateway));

        _ = new LeaderFile(reader, new MoteFile(reader).Mote!);

        Assert.Equal(ConfigFault.TooNew, reader.Fault);
    }
}
