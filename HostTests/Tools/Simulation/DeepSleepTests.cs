using System.Text.Json;
using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Monitor;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Simulation;

/// <summary>Detectors that power down, on simulated boards.</summary>
public class DeepSleepTests
{
    private const string Pir = """models.hc-sr04={"kind":"binary","radius_m":1.6}""";
    private const string Deep = "hardware.sleep=deep";

    // A count places the target no better than its cluster does, awake or asleep.
    private const string SixLeaders = """
        leaders=[{"id":"west","x":6,"y":6},{"id":"b","x":18,"y":6},{"id":"c","x":30,"y":6},
        {"id":"d","x":6,"y":18},{"id":"e","x":18,"y":18},{"id":"f","x":30,"y":18}]
        """;

    [Fact]
    public void An_idle_detector_sleeps_but_for_heartbeats_that_are_never_late_and_write_its_flash_once_each()
    {
        using Room room = new((_, _) => false);

        room.RunUntil(600);

        SimulatedBoard board = room.Network.Board("s1");
        double[] reportsS = [.. room.From("s1", FrameKind.Report).Select(frame => frame.TimeS)];
        Assert.InRange(reportsS.Length, 10, 11);
        Assert.All(reportsS.Zip(reportsS.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 50, 60));
        Assert.Equal(reportsS.Length, room.From("s1", FrameKind.Health).Count());
        Assert.InRange(board.Flash.Writes, reportsS.Length, reportsS.Length + 1);
        Assert.Equal(0, board.Resets);
        Assert.InRange(600 - board.Duty.Summary(room.Network.Events.NowUs).DeepSleepS, reportsS.Length, 2 * reportsS.Length);
    }

    [Fact]
    public void A_detection_boots_the_board_which_reports_until_the_line_has_been_idle_for_a_while()
    {
        using Room room = new((id, timeS) => id == "s1" && timeS is > 100.2 and < 110.2, "binary.sign_of_life_s=3000");

        room.RunUntil(130);

        double[] detectionsS = [.. room.Detections("s1")];
        Assert.InRange(room.From("s1", FrameKind.TimeRequest).First(frame => frame.TimeS > 100).TimeS, 101, 101.8);
        Assert.InRange(detectionsS[0], 101, 102.2);
        Assert.InRange(detectionsS[^1], 109.9, 110.2);
        Assert.Equal(Math.Round((detectionsS[^1] - detectionsS[0]) / 0.5) + 1, detectionsS.Length);
        Assert.InRange(room.From("s1", FrameKind.Report).Last().TimeS, 111.5, 112.7);
        Assert.True(room.Network.Board("s1").Duty.DeepSleep.IsOn);
        Assert.Equal(0, room.Network.Drops.Replayed);
    }

    [Fact]
    public void A_pulse_that_is_over_before_the_boot_is_reported_once()
    {
        using Room room = new((id, timeS) => id == "s1" && timeS is > 19.8 and < 20.2);

        room.RunUntil(40);

        Assert.InRange(Assert.Single(room.Detections("s1")), 20.5, 22);
    }

    [Fact]
    public void A_stuck_line_is_given_up_and_named_and_serves_again_when_it_has_fallen()
    {
        static bool Line(string id, double timeS) => id == "s1" && timeS is (> 10 and < 900) or (> 950 and < 960);
        using Room room = new(Line);
        using Watch watch = new(Field(), (node, _) => node.Id == "s1" ? 1 : 0);

        room.RunUntil(1000);
        watch.Run(500);

        Assert.InRange(room.Detections("s1").Last(timeS => timeS < 900), 310, 313);
        Assert.DoesNotContain(room.From("s1", FrameKind.Report), frame => frame.TimeS is > 313 and < 900);
        Assert.InRange(room.From("s1", FrameKind.Health).Count(frame => frame.TimeS is > 313 and < 900), 9, 11);
        Assert.InRange(room.Detections("s1").First(timeS => timeS > 313), 951, 952.5);
        Assert.InRange(room.Network.Board("s1").Duty.Summary(room.Network.Events.NowUs).DeepSleepS, 650, 690);
        Trouble trouble = Assert.Single(watch.Now.Troubles, trouble => trouble.Kind == TroubleKind.Sensor);
        Assert.StartsWith("s1 has a detector that stays active", trouble.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void With_no_leader_to_answer_a_detector_still_sleeps_and_joins_when_one_is_back()
    {
        using Room room = new(
            (id, timeS) => id == "s1" && timeS is (> 20 and < 200) or (> 400 and < 410),
            """faults.outages=[{"mote":"west","at_s":1,"for_s":300},{"mote":"east","at_s":1,"for_s":300}]""");

        room.RunUntil(300);
        double asleepS = room.Network.Board("s1").Duty.Summary(room.Network.Events.NowUs).DeepSleepS;
        room.RunUntil(420);

        Assert.InRange(asleepS, 265, 290);
        Assert.InRange(room.Detections("s1").First(), 401, 402.5);
    }

    [Fact]
    public void The_monitor_tells_asleep_from_dead_and_a_wake_from_a_reset()
    {
        Deployment field = Field("""faults.outages=[{"mote":"s2","at_s":100},{"mote":"s3","at_s":200,"for_s":1}]""");
        using Watch watch = new(field, (_, _) => 0);

        watch.Run(500);

        Assert.Equal([(TroubleKind.Silent, "s2")], watch.Now.Troubles.Select(trouble => (trouble.Kind, trouble.Mote)));
        Assert.Equal("asleep", watch.Now.Motes.Single(mote => mote.Id == "s1").State);
        Assert.Equal(["s3 restarted."], watch.Now.Notices.Select(notice => notice.Text));
    }

    [Theory]
    [InlineData("binary")]
    [InlineData("counts", SixLeaders)]
    [InlineData("tiers")]
    [InlineData("central")]
    [InlineData("parallel")]
    [InlineData("leader")]
    [InlineData("mixture")]
    [InlineData("closest")]
    public void Sleeping_detectors_track_a_walker_to_within_their_radius(string protocol, params string[] settings)
    {
        JsonElement summary = Tool.Json(
            ["simulate", "pir-hall", "--runs", "2", "--protocol", protocol, .. Sets(["simulation.steps=120", .. settings])]);

        Assert.InRange(summary.Figure("rmse_m"), 0, 5);
    }

    [Fact]
    public void Deep_sleep_costs_a_little_error_and_gives_a_long_life_where_the_target_seldom_comes()
    {
        static JsonElement Hall(params string[] settings) =>
            Tool.Json(["simulate", "pir-hall", "--runs", "2", .. Sets(["simulation.steps=300", .. settings])]);

        JsonElement awake = Hall("hardware.sleep=none"), asleep = Hall();
        JsonElement empty = Hall("simulation.steps=3000", "simulation.target_leaves_s=2");

        Assert.InRange(asleep.Figure("rmse_m") / awake.Figure("rmse_m"), 1, 1.6);
        Assert.InRange(asleep.Figure("sensor_battery_days") / awake.Figure("sensor_battery_days"), 2, 20);
        Assert.InRange(empty.Figure("sensor_battery_days"), 100, 400);
    }

    [Theory]
    [InlineData("no sensor is a detector", Deep)]
    [InlineData("no sensor is a detector", Deep, Pir, """hardware.drivers.hc-sr04={"kind":"polled"}""")]
    [InlineData("access point", Deep, Pir, "hardware.radio=udp", "hardware.wifi_ssid=home")]
    [InlineData("no pin can wake esp32-c3", Deep, Pir, "board=esp32-c3")]
    [InlineData("GPIO 18 of esp32-devkit cannot wake", Deep, Pir, """hardware.drivers.hc-sr04={"pin":18}""")]
    public void What_cannot_be_woken_is_refused(string words, params string[] settings)
    {
        using Tool tool = new();

        Tool.Refuses(["provision", "test-grid", "--out", tool.PathOf("net"), .. Sets(settings)], words);
    }

    private static IEnumerable<string> Sets(IEnumerable<string> settings) =>
        settings.SelectMany(setting => new[] { "--set", setting });

    private static Deployment Field(params string[] settings) => Bench.Grid([Pir, Deep, "protocol=binary", .. settings]);

    /// <summary>The detectors of <c>test-grid</c>, with their lines driven by hand.</summary>
    private sealed class Room : IWorld, IDisposable
    {
        private readonly Func<string, double, bool> _line;
        private readonly List<Sniffed> _frames = [];

        public Room(Func<string, double, bool> line, params string[] settings)
        {
            _line = line;
            Seeds seeds = new(1, 0);
            Network = new(new NetworkPlan(Field(["faults.compute_time=false", .. settings]), seeds), this, seeds);
            Network.Air.Sniffer = (timeUs, frame) => _frames.Add(new(timeUs, frame));
        }

        public SimulatedNetwork Network { get; }

        public void RunUntil(double timeS) => Network.Events.RunUntil((long)(timeS * 1e6));

        public IEnumerable<Sniffed> From(string id, FrameKind kind) =>
            _frames.Where(frame => frame.Header.Kind == kind && frame.Header.Source == Network.Board(id).Node.Address);

        public IEnumerable<double> Detections(string id) => From(id, FrameKind.Report).Where(frame =>
        {
            BitReader bits = new(frame.Body);
            bits.Begin(frame.Body, 0, frame.Body.Length);
            ReportMessage report = new(1);
            Assert.True(report.TryRead(bits));
            return Sample.Value(report.Samples[0]) != 0;
        }).Select(frame => frame.TimeS);

        public double? Measure(Node node, double timeS) => _line(node.Id, timeS) ? 1 : 0;

        public void Dispose() => Network.Dispose();
    }
}
