using System.Text.Json;
using System.Text.RegularExpressions;
using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;
using NanoMote.Provisioning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Simulation;

/// <summary>What simulate and cost forecast is what provision writes.</summary>
public partial class OnePlanTests
{
    private const string Ble = """models.hc-sr04={"kind":"rss","ref_power_dbm":-50,"exponent":2,"sigma_db":2}""";
    private const string LeaderOnSensor = """leaders=[{"id":"s1","x":0,"y":0}]""";

    public static TheoryData<string> Protocols => [.. Choices.PlainProtocols];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_simulated_mote_has_the_provisioned_file_but_for_the_secrets(string protocol)
    {
        Deployment field = Bench.TimedGrid($"protocol={protocol}", "hardware.sleep=light");
        Provision provision = new(field, new byte[32], null);
        using SimulatedRun run = new(field, new Seeds(1, 0));

        Assert.All(run.Network.Plan.Field.Nodes, node => Assert.Equal(
            provision.Files[provision.Manifest.Motes.Single(mote => mote.Id == node.Id).File],
            run.Network.Plan.ConfigurationOf(node)));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_provisioned_grid_tracks_and_no_two_of_its_sensors_ping_together(string protocol)
    {
        Deployment field = Bench.TimedGrid($"protocol={protocol}", "simulation.steps=120", "simulation.outliers=0");
        using SimulatedRun run = new(field with { Models = Reaching(field) }, new Seeds(1, 0), recorded: true);

        RunResult result = run.Finish();

        double[] pingsS = [.. result.Record!.Readings.Select(reading => reading.TimeS).Order()];
        Assert.True(pingsS.Length > 400);
        Assert.InRange(pingsS.Zip(pingsS.Skip(1), (first, next) => next - first).Min(), 0.024, 1);
        Assert.True(result.Record.Track.Count > 100);
        Assert.InRange(result.Score.MedianM, 0, 0.15);
    }

    [Fact]
    public void A_sonar_reports_in_the_first_step_for_which_it_is_scheduled()
    {
        Deployment field = Bench.TimedGrid("filter.active_sensors=4", "simulation.outliers=0");
        using Bench bench = new(field with { Models = Reaching(field) });
        bench.Run.Finish();
        HashSet<(int Source, int Step)> reports =
        [
            .. bench.Frames.Select(frame => frame.Header).Where(header => header.Kind == FrameKind.Report)
                .Select(header => (header.Source, header.Step)),
        ];

        (int Source, int Step)[] newlyScheduled =
        [
            .. from frame in bench.Frames
               where frame.Header is { Kind: FrameKind.Schedule, Step: > 10 and < 240 }
               from sensor in bench.Network.Plan.Field.Sensors
               where Names(frame, sensor) && !reports.Contains((sensor.Address, frame.Header.Step))
               select (sensor.Address, frame.Header.Step + 1),
        ];

        Assert.True(newlyScheduled.Length > 10);
        Assert.All(newlyScheduled, due => Assert.Contains(due, reports));

        static bool Names(Sniffed frame, Node sensor)
        {
            BitReader body = new(frame.Body);
            body.Begin(frame.Body, 0, frame.Body.Length);
            ScheduleMessage schedule = new(4);
            return schedule.TryRead(body) && schedule.SlotOf(sensor.Address) >= 0;
        }
    }

    [Theory]
    [InlineData("1")]
    [InlineData("3")]
    [InlineData("6")]
    [InlineData("10")]
    public void The_grid_keeps_its_track_at_any_speed_or_is_refused_with_a_step_at_which_it_does(string microseconds)
    {
        string[] field = ["test-grid", "--set", $"microseconds_per_instruction={microseconds}"];
        using Tool tool = new();
        Outcome provision = Tool.Run(["provision", .. field, "--out", tool.PathOf("network")]);
        double stepS = provision.Status == 0 ? 0.5 : double.Parse(Cure().Match(provision.Error).Groups["value"].Value);

        foreach (double longer in (double[])[1, 1.25, 1.5])
        {
            string[] cured = [.. field, "--set", $"step_s={Math.Round(longer * stepS, 3)}"];
            JsonElement summary = Tool.Json(["simulate", .. cured, "--runs", "4", "--set", "simulation.steps=120"]);

            Assert.Equal(0, Tool.Run(["provision", .. cured, "--out", tool.PathOf("network")]).Status);
            Assert.Equal(0, summary.GetProperty("lost_tracks").GetInt32());
            Assert.Empty(summary.GetProperty("warnings").EnumerateArray());
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false, "filter.particles=1500")]
    [InlineData(false, "filter.particles=1500", "protocol=mixture")]
    [InlineData(false, "filter.particles=600", "filter.kind=auxiliary")]
    [InlineData(false, "board=esp32-c3")]
    [InlineData(false, Ble, LeaderOnSensor, "gateway=s1")]
    [InlineData(
        false, "localization.sigma=1", "localization.on_boards=true", "localization.method=is", "localization.samples=1500")]
    public void Cost_and_provision_agree_on_the_heap_and_each_cure_works(bool fits, params string[] settings)
    {
        using Tool tool = new();
        string[] field =
            ["test-grid", .. settings.Append("simulation.steps=10").Append("step_s=60").Append("target.motion.speed_mps=0.01")
                .SelectMany(setting => new[] { "--set", setting })];

        Outcome refusal = Check(fits);

        Assert.Equal(fits, !Cure().IsMatch(refusal.Error));
        foreach (Match cure in Cure().Matches(refusal.Error))
        {
            (string key, string value) = (cure.Groups["key"].Value, cure.Groups["value"].Value);
            Check(true, "--set", $"{key}={value}");
            if (int.TryParse(value, out int max))
            {
                Check(false, "--set", $"{key}={max + 1}");
            }
        }

        Outcome Check(bool expected, params string[] more)
        {
            Outcome provision = Tool.Run(["provision", .. field, .. more, "--out", tool.PathOf("network")]);
            Assert.Equal(expected, Tool.Json(["cost", .. field, .. more, "--runs", "1"]).GetProperty("fits_heap").GetBoolean());
            Assert.True(expected == (provision.Status == 0), provision.Error);
            return provision;
        }
    }

    [Fact]
    public void A_field_that_locates_only_in_simulation_gets_the_tracking_images() => Assert.Equal(
        ["Leader", "Sensor"],
        new Provision(Bench.TimedGrid("localization.sigma=1"), new byte[32], null).Manifest.Motes
            .Select(mote => mote.Firmware).Distinct());

    [Fact]
    public void A_field_that_provision_refuses_is_simulated_with_a_warning_whose_cure_works()
    {
        string[] field = ["test-grid", "--runs", "1", "--set", "simulation.steps=20", "--set", "microseconds_per_instruction=1"];

        string warning = Tool.Json(["simulate", .. field, "--set", "step_s=0.3"]).GetProperty("warnings")[0].GetString()!;

        Assert.Contains("provision would refuse", warning, StringComparison.Ordinal);
        string stepS = Regex.Match(warning, @"Raise it to ([\d.]+),").Groups[1].Value;
        Assert.Empty(Tool.Json(["simulate", .. field, "--set", $"step_s={stepS}"]).GetProperty("warnings").EnumerateArray());
    }

    [Theory]
    [InlineData("central")]
    [InlineData("fusion")]
    public void A_gateway_that_was_busy_for_several_steps_predicts_over_them_all(string protocol)
    {
        Deployment field = Bench.Grid($"protocol={protocol}", "simulation.outliers=0", "area.max_x=40");
        Truth line = new([new(0, 0.2, 1), new(20, 8.2, 1)]);
        Seeds seeds = new(1, 0);
        using SimulatedNetwork network =
            new(new NetworkPlan(field, seeds), new Blackout(new SyntheticWorld(field, line, new(1))), seeds);
        network.Events.RunUntil(5_480_000);

        network.Board("west").Stall(7_700_000);
        network.RunThrough(16);

        TrackPoint before = network.Track.Last(point => point.TimeS < 5.3), after = network.Track.First(point => point.TimeS > 7);
        Assert.True(network.Drops.Overruns >= 3);

        // The velocity decays with a memory of 4 s.
        double expectedM = before.Vx * 4 * (1 - Math.Exp(-(after.TimeS - before.TimeS) / 4));
        Assert.InRange(after.X - before.X, 0.75 * expectedM, 1.25 * expectedM);
    }

    [Fact]
    public void Only_the_papers_presets_turn_computing_time_off_and_they_say_so()
    {
        Assert.All(Presets.Names.Select(name => DeploymentFile.Load(name, [])), preset =>
            Assert.Equal(preset.Name is "test-grid" or "pir-hall", preset.Faults.TakesTime()));
        Assert.Contains("take no time", Tool.Run("simulate", "power-field", "--runs", "1").Output, StringComparison.Ordinal);
    }

    /// <summary>With an echo from every corner, each ping gives a reading.</summary>
    private static Dictionary<string, SensorModelSpec> Reaching(Deployment field) =>
        field.Models.ToDictionary(model => model.Key, model => (SensorModelSpec)((RangeSpec)model.Value with { MaxRangeM = 5 }));

    [GeneratedRegex(@"[Ss]et (?<key>[a-z_.]+) to (?<value>[\w-]+(\.\d+)?)")]
    private static partial Regex Cure();

    /// <summary>No sensor reads anything after 5.1 s, so the track can only be predicted.</summary>
    private sealed class Blackout(IWorld world) : IWorld
    {
        public double? Measure(Node node, double timeS) => timeS < 5.1 ? world.Measure(node, timeS) : null;
    }
}
