using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Motes;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Firmware;

/// <summary>The firmware's sleeps on fake chips, and the forecast held against them.</summary>
[Collection(Bench.Collection)]
public class SleepTests
{
    private const string Pir = """models.hc-sr04={"kind":"binary","radius_m":1.6,"edge_m":0.01,"detection":1,"false_alarm":0}""";
    private const string Empty = "simulation.target_leaves_s=1";
    private const string Mark = @"I:\nanomote.active";
    private const double AfterResetS = (SleepingDetector.ResetAwakeMs / 1000) + 5;

    private static readonly string[] _deep = [Pir, "protocol=binary", "hardware.sleep=deep", "monitor.health_every_s=30"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Detectors_that_power_down_are_woken_by_their_pins_and_track(bool activeLow)
    {
        Bench bench = new([.. _deep, $$"""hardware.drivers.hc-sr04={"active_low":{{(activeLow ? "true" : "false")}}}"""]);
        foreach (FakeChip chip in bench.Sensors)
        {
            chip.Pins.Line = us => (chip.DistanceM(us) < 1.6) != activeLow;
        }

        // Guessing the middle of the path would give 1 m.
        bench.Start(AfterResetS).AssertTracks(60, 0.8);

        Assert.All(bench.Sensors, chip => Assert.True(chip.Boots > 2 && chip.SleptUs > 15_000_000, $"{chip.SleptUs} us asleep"));
        Assert.Empty(bench.Room.Misuses);
    }

    [Fact]
    public void A_board_stays_awake_after_a_reset_and_its_wakes_count_as_none()
    {
        Bench bench = new Bench(_deep).Start(55);
        FakeChip chip = bench["s1"];
        Assert.Equal(1, chip.Boots);

        bench.Room.Run(150);
        (int boots, int resets) = (chip.Boots, bench.Health("s1", HealthFigure.Resets));
        chip.Boot();
        bench.Room.Run(AfterResetS + 40);

        Assert.InRange(boots, 6, 7);
        Assert.Equal((0, 1), (resets, bench.Health("s1", HealthFigure.Resets)));
        Assert.Equal(2, BigEndian.Read(chip.Files[@"I:\nanomote.boots"], 0));
    }

    [Fact]
    public void With_no_leader_an_active_line_does_not_boot_the_board_again_and_again()
    {
        Bench bench = new(_deep);
        FakeChip chip = bench["s1"];
        chip.Pins.Line = us => us < 200_000_000;

        chip.Boot();
        bench.Room.Run(199);
        (int boots, bool wasMarked) = (chip.Boots, chip.Files.ContainsKey(Mark));
        bench.Room.Run(10);

        Assert.InRange(boots, 5, 6);
        Assert.True(wasMarked && !chip.Files.ContainsKey(Mark) && chip.IsAsleep);
    }

    [Fact]
    public void A_chip_that_no_pin_can_wake_says_so_and_stays_awake()
    {
        Bench bench = new(_deep);
        bench["s1"].CanWakeOnPin = false;

        bench.Start(AfterResetS + 40);

        Assert.True(bench["s1"].Said("cannot wake on the detector's pin"));
        Assert.Equal((1, 0), (bench["s1"].Boots, bench["s1"].SleptUs));
        Assert.True(bench["s2"].Boots > 1);
    }

    /// <summary>The fake chips' code takes no time, so neither does the simulated boards'.</summary>
    [Theory]
    [InlineData("hardware.sleep=light", "filter.active_sensors=8")]
    [InlineData("hardware.sleep=light", Pir, "protocol=binary", """hardware.drivers.hc-sr04={"kind":"polled"}""", Empty)]
    [InlineData("hardware.sleep=light", Pir, "protocol=binary", Empty)]
    [InlineData("hardware.sleep=deep", Pir, "protocol=binary", Empty, "monitor.health_every_s=20")]
    public void The_forecast_keeps_a_board_awake_for_as_long_as_the_firmware_does(params string[] settings)
    {
        Bench bench = new Bench(settings).Start(AfterResetS);
        Deployment field = DeploymentFile.Load(
            "test-grid",
            ["monitor.health_every_s=5", "microseconds_per_instruction=0.1", "simulation.outliers=0", "simulation.steps=400",
                .. settings]);

        // Looks at the chips for 200 s, out of time with their steps.
        double awake = Enumerable.Range(0, 20_000).Average(_ =>
        {
            bench.Room.Run(0.010007);
            return bench.Sensors.Average(chip => chip.IsAsleep ? 0.0 : 1);
        });
        double forecast = CostAnalysis.Measure(field, null, 1, 1).FirstRunMotes.Where(mote => !mote.IsLeader)
            .Average(mote => mote.Listening);

        Assert.True(Math.Abs((forecast / awake) - 1) < 0.25, $"forecast {forecast:P1} awake, and the firmware {awake:P1}");
    }
}
