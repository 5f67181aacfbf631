using System.Text.Json;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Simulation;

public class EnergyTests
{
    private static readonly string[] _short = ["simulate", "test-grid", "--runs", "2", "--set", "simulation.steps=40"];

    [Fact]
    public void Battery_life_is_the_charge_over_the_mean_current()
    {
        BoardProfile board = BoardProfile.Find("esp32-devkit") with
        {
            SendMa = 200,
            ListenMa = 100,
            ComputeMa = 50,
            SleepMa = 1,
            DeepSleepMa = 0.1,
            WakeMs = 5,
            MicrosecondsPerInstruction = 3,
        };
        MoteDuty duty = new(PoweredS: 100, ListeningS: 5, SendingS: 1, Wakes: 500) { LightSleepS = 41, DeepSleepS = 50 };

        MoteEnergy energy =
            EnergyModel.Of(new("s1", false, 1_000_000, 0, 0, 0, 0, duty), Bench.Grid("battery_mah=334.8"), board)!;

        // 10 % awake, though the mote listens for 5 %; 1 % sending and 3 % computing; 40 % and 50 % in the two sleeps.
        Assert.Equal(10 + 2 + 1.5 + 0.4 + 0.05, energy.MeanMa, 1e-9);
        Assert.Equal(1, energy.BatteryDays, 1e-9);
    }

    [Theory]
    [InlineData("simulate")]
    [InlineData("cost")]
    public void A_sensor_that_never_sleeps_lasts_about_a_day(string command)
    {
        JsonElement summary = Tool.Json([command, .. _short[1..]]);

        Assert.InRange(summary.Figure("sensor_battery_days"), 0.95, 2500 / 100.0 / 24);
        Assert.DoesNotContain("hardware.sleep", summary.GetRawText());
    }

    [Theory]
    [InlineData("simulate", "--runs", "1")]
    [InlineData("cost", "--runs", "1")]
    [InlineData("provision", "--out", null)]
    public void Light_sleep_is_said_to_be_unproven(string command, string option, string? value)
    {
        using Tool tool = new();

        string error = Tool.Run(
            command, "test-grid", option, value ?? tool.PathOf("net"), "--set", "simulation.steps=12",
            "--set", "hardware.sleep=light").Error;

        Assert.Contains("warning: hardware.sleep \"light\" is unproven", error);
    }

    [Fact]
    public void Light_sleep_lengthens_a_sensors_life_and_not_a_leaders()
    {
        JsonElement summary = Tool.Json([.. _short, "--set", "hardware.sleep=light"]);

        Assert.InRange(summary.Figure("sensor_battery_days"), 3, 10);
        Assert.InRange(summary.Figure("leader_battery_days"), 0.6, 1.05);
    }

    [Fact]
    public void A_run_too_short_to_hold_a_detectors_heartbeat_does_not_lengthen_its_life()
    {
        static double Longest(int steps) => CostAnalysis
            .Measure(DeploymentFile.Load("pir-hall", [$"simulation.steps={steps}", "simulation.target_leaves_s=2"]), null, 1, 1)
            .FirstRunMotes.Max(mote => mote.BatteryDays);

        Assert.InRange(Longest(20) / Longest(3000), 0.95, 1.05);
    }

    [Fact]
    public void Under_deep_sleep_a_sensor_that_is_no_detector_stays_awake_and_is_named()
    {
        Deployment grid = Bench.Grid();
        grid = grid with
        {
            Models = new Dictionary<string, SensorModelSpec>(grid.Models) { ["pir"] = new BinarySpec(0.5) { FalseAlarm = 0 } },
            Hardware = new() { Sleep = "deep" },
            Sensors = [.. grid.Sensors!.Select(sensor => sensor with { Model = sensor.Id == "s1" ? "pir" : "hc-sr04" })],
            Simulation = grid.Simulation with { Steps = 40, Outliers = 0, TargetLeavesS = 1 },
        };

        CostReport cost = CostAnalysis.Measure(grid, null, 1, 1);

        Assert.Equal(["s1"], cost.FirstRunMotes.Where(mote => mote.Asleep > 0).Select(mote => mote.Id));
        Assert.Contains(cost.Warnings, warning => warning.Contains("model \"hc-sr04\" never sleep", StringComparison.Ordinal));
    }

    [Fact]
    public void Time_is_booked_as_the_frames_show_and_only_while_a_board_has_power()
    {
        using Bench bench = new(Bench.Grid("protocol=central", """faults.outages=[{"mote":"east","at_s":10,"for_s":5}]"""));

        bench.RunUntil(30);

        MoteDuty gateway = Duty("west"), east = Duty("east"), sensor = Duty("s2");
        Assert.Equal((30, 30, 0), (gateway.PoweredS, gateway.ListeningS, gateway.Wakes));
        Assert.Equal(25, east.PoweredS);
        Assert.Equal(bench.From("s2").Sum(frame => 192 + (8 * (frame.Bytes.Length + 43))) / 1e6, sensor.SendingS, 1e-9);
        Assert.InRange(sensor.ListeningS, 0.5, 60 * 2 * bench.Network.Plan.Timetable.ListenMs / 1000.0);

        MoteDuty Duty(string id) => bench.Network.Board(id).Duty.Summary(bench.Network.Events.NowUs);
    }

    [Fact]
    public void Simulate_gives_the_worst_lives_and_lists_every_motes()
    {
        using Tool tool = new();

        JsonElement summary = Tool.Json([.. _short, "--out", tool.PathOf("run")]);

        ILookup<string, double> days = File.ReadLines(tool.PathOf("run/energy.csv")).Skip(1).Select(line => line.Split(','))
            .ToLookup(cells => cells[1], cells => double.Parse(cells[^1], System.Globalization.CultureInfo.InvariantCulture));
        Assert.Equal((2, 8), (days["leader"].Count(), days["sensor"].Count()));
        Assert.Equal(days["leader"].Min(), summary.Figure("leader_battery_days"), 1e-5);
        Assert.Equal(days["sensor"].Min(), summary.Figure("sensor_battery_days"), 1e-5);
    }

    [Fact]
    public void A_comparison_holds_each_protocols_own_result_on_the_same_path()
    {
        using Tool tool = new();

        JsonElement all = Tool.Json([.. _short, "--protocol", "all", "--out", tool.PathOf("all")]);

        JsonElement[] rows = [.. all.GetProperty("protocols").EnumerateArray()];
        Assert.Equal([.. Choices.PlainProtocols, "fusion"], rows.Select(row => row.GetProperty("protocol").GetString()));
        Assert.True(JsonElement.DeepEquals(Tool.Json([.. _short, "--protocol", "fusion"]), rows[^1]));
        Assert.Single(Choices.PlainProtocols.Select(name => File.ReadAllText(tool.PathOf($"all/{name}/truth.csv"))).Distinct());
    }

    [Fact]
    public void A_misspelt_protocol_in_a_list_is_refused_before_anything_runs() =>
        Tool.Refuses([.. _short, "--protocol", "central,centrl"], "centrl");
}
