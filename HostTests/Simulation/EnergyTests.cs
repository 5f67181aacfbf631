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
            WakeMs = 2,
            MicrosecondsPerInstruction = 3,
        };
        MoteCost cost =
            new("s1", false, 1_000_000, 0, 0, 0, 0, new MoteDuty(PoweredS: 100, ListeningS: 5, SendingS: 1, Wakes: 500));

        MoteEnergy energy = EnergyModel.Of(cost, Bench.Grid("battery_mah=237.6"), board)!;

        // 5 % listening, 1 % sending, 3 % and 1 % computing and waking, and 90 % asleep.
        Assert.Equal(5 + 2 + 2 + 0.9, energy.MeanMa, 1e-9);
        Assert.Equal(1, energy.BatteryDays, 1e-9);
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
        Assert.True(days["sensor"].Min() > 3 * days["leader"].Max());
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
