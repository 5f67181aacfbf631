using NanoMote.Deployments;
using NanoMote.HostTests.Deployments;
using NanoMote.HostTests.Leaders;
using NanoMote.Leaders;
using NanoMote.Motes;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.AlternativeFilters;

/// <summary>The filter family, run by simulated motes.</summary>
public sealed class FamilyTests
{
    private const string Detectors = """models.ultrasonic={"kind":"binary","radius_m":12,"edge_m":1,"gain_sigma":3}""";

    public static TheoryData<string> Family => new(FamilyPlan.Filters.Select(filter => filter.Name));

    [Theory]
    [MemberData(nameof(Family))]
    [InlineData("standard")]
    public void A_target_is_found_and_followed_by_its_bearings(string filter) =>
        Assert.InRange(Simulate("bearing-field", 6, $"filter.kind={filter}", "target.start.known=false").MedianM, 1, 4.5);

    [Theory]
    [MemberData(nameof(Family))]
    public void The_targets_power_is_estimated_to_a_third_of_its_prior_spread(string filter) =>
        Assert.InRange(
            Assert.Single(Simulate("power-field", 8, $"filter.kind={filter}", "filter.particles=1000").Constants!, IsGain).Rmse,
            0, 1);

    [Theory]
    [InlineData("auxiliary")]
    [InlineData("gaussian")]
    [InlineData("cost-reference")]
    public void The_reach_of_detectors_is_estimated_from_their_bits(string filter)
    {
        SimulationSummary summary = Simulate(
            "range-field", 4, $"filter.kind={filter}", "protocol=central", Detectors, "filter.active_sensors=16",
            "filter.particles=300",
            "simulation.steps=80");

        Assert.InRange(summary.MedianM, 0, 3);
        Assert.InRange(Assert.Single(summary.Constants!).Rmse, 0, 1.5);
    }

    [Fact]
    public void A_speed_sensor_sharpens_the_standard_filters_speed()
    {
        Assert.InRange(SpeedError(0.1) / SpeedError(20), 0, 0.7);

        static double SpeedError(double sigmaMps)
        {
            Deployment field = DeploymentFile.Load("bearing-field",
            [
                $$"""models.radar={"kind":"speed","sigma_mps":{{sigmaMps}}}""",
                """sensors[3]={"id":"s4","x":0,"y":0,"model":"radar"}""",
                "sensors[0].model=array", "sensors[1].model=array", "sensors[2].model=array", "filter.active_sensors=4",
            ]);
            return Enumerable.Range(1, 6).Average(seed => ErrorOf(MonteCarlo.Run(field, 1, seed)[0].Record!));
        }

        static double ErrorOf(RunRecord run)
        {
            return run.Track.Average(point =>
                Math.Abs(double.Hypot(point.Vx, point.Vy) - Speed(run.Truth.VelocityAt(point.TimeS, 1))));
        }

        static double Speed((double X, double Y) velocity) => double.Hypot(velocity.X, velocity.Y);
    }

    [Theory]
    [InlineData("auxiliary", "parallel")]
    [InlineData("gaussian", "leader")]
    [InlineData("gaussian", "closest")]
    [InlineData("cost-reference-1", "closest")]
    public void A_filter_runs_under_a_distributed_protocol_on_a_lossy_radio(string filter, string protocol) => Assert.InRange(
        Fields.Simulate(Fields.Range(protocol, $"filter.kind={filter}", "simulation.steps=80", "radio.loss=0.1"), 2).MedianM,
        0, 1);

    [Fact]
    public void Cost_reference_beats_a_bayesian_filter_that_is_told_too_little_noise()
    {
        string[] world = ["models.array.sigma_rad=0.01", """simulation.models.array={"kind":"bearing","sigma_rad":0.05}"""];

        double told = Simulate("bearing-field", 8, [.. world, "filter.kind=auxiliary"]).RmseM;
        double blind = Simulate("bearing-field", 8, [.. world, "filter.kind=cost-reference-1"]).RmseM;

        Assert.InRange(blind / told, 0, 0.8);
    }

    [Theory]
    [InlineData("""simulation.reading_mixture={"share":0.5,"factor":4}""")]
    [InlineData("""simulation.motion_mixture={"share":0.5,"factor":4}""")]
    [InlineData("""simulation.motion={"kind":"constant-velocity","speed_mps":3,"memory_s":10}""")]
    public void A_rougher_world_than_the_motes_are_told_of_raises_the_error(string world) =>
        Assert.True(Simulate("bearing-field", 6, world).RmseM > 1.2 * Simulate("bearing-field", 6).RmseM);

    [Theory]
    [InlineData("density-assisted")]
    [InlineData("liu-west")]
    public void Clock_offsets_are_found_and_the_track_gains(string filter)
    {
        SimulationSummary summary = Simulate("clock-field", 4, $"filter.kind={filter}", "filter.particles=3000");

        Assert.Equal([0.8, 2, 3.2], summary.Constants!.Select(offset => Math.Round(offset.MeanTruth, 6)));
        Assert.InRange(Math.Sqrt(summary.Constants!.Average(offset => offset.Rmse * offset.Rmse)), 0, 0.4);
        Assert.InRange(summary.RmseM / Simulate("clock-field", 4, "filter.kind=standard").RmseM, 0, 0.7);
    }

    [Theory]
    [MemberData(nameof(Family))]
    public void Absurd_readings_and_few_particles_overflow_nothing(string filter)
    {
        foreach (string preset in (string[])["power-field", "bearing-field", "clock-field"])
        {
            SimulationSummary summary =
                Simulate(preset, 3, $"filter.kind={filter}", "filter.particles=8", "simulation.outliers=0.4");
            Assert.InRange(summary.RmseM, 0, 2 * DeploymentFile.Load(preset, []).Area.Height);
        }
    }

    [Theory]
    [MemberData(nameof(Family))]
    public void With_64_particles_a_filter_fits_the_board(string filter)
    {
        CostReport cost = CostAnalysis.Measure(
            DeploymentFile.Load("bearing-field", [$"filter.kind={filter}", "filter.particles=64", "simulation.steps=20"]),
            null, 1, 1);

        Assert.Empty(cost.Warnings);
        Assert.Equal(0, cost.AllocationsPerStep);
    }

    [Theory]
    [InlineData("auxiliary", true)]
    [InlineData("standard", false)]
    public void An_image_without_the_extension_refuses_its_filters_but_takes_bearings(string filter, bool isRefused)
    {
        NetworkPlan plan = new(DeploymentFile.Load("bearing-field", [$"filter.kind={filter}"]), new Seeds(1, 0));
        ConfigReader reader = new(plan.ConfigurationOf(plan.Field.Gateway));

        _ = new LeaderFile(reader, new MoteFile(reader).Mote!);

        Assert.Equal(isRefused ? ConfigFault.TooNew : ConfigFault.None, reader.Fault);
    }

    [Theory]
    [InlineData("range-field", "filter.kind=liu-west",
        "protocol \"parallel\" cannot run the filter \"liu-west\". Use protocol \"central\"")]
    [InlineData("acoustic-field", "filter.kind=gaussian", "protocol \"mixture\" cannot run")]
    [InlineData("power-field", "filter.kind=standard", "models.receiver.gain_sigma")]
    [InlineData("power-field", "protocol=closest", "cannot estimate a gain")]
    [InlineData("bearing-field", "protocol=parallel", "depend on distance alone")]
    [InlineData("bearing-field", "models.array.sigma_rad=0.001", "sigma_rad")]
    [InlineData("bearing-field", """simulation.models.array={"kind":"range","sigma_m":1}""", "must be that of models.array")]
    [InlineData("bearing-field", """simulation.models.aray={"kind":"bearing","sigma_rad":1}""", "\"array\"")]
    [InlineData("range-field", """simulation.motion_mixture={"share":0.1,"factor":2}""", "constant-velocity")]
    [InlineData("clock-field", "faults.clock_offsets[0].mote=s9", "faults.clock_offsets[0].mote")]
    [InlineData("clock-field", """target.motion={"kind":"random-walk","max_speed_mps":1}""", "a random walk has none")]
    public void What_cannot_work_is_refused_by_name(string preset, string setting, string says) =>
        Refusal.Says(() => Simulate(preset, 1, setting), says);

    private static bool IsGain(ConstantScore constant) => constant.Name.StartsWith("gain", StringComparison.Ordinal);

    private static SimulationSummary Simulate(string preset, int runs, params string[] settings) =>
        Fields.Simulate(DeploymentFile.Load(preset, settings), runs);
}
