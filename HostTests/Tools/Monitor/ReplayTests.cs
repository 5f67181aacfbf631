using System.Text.Json;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Simulation;
using NanoMote.Monitor;
using NanoMote.Planning;

namespace NanoMote.HostTests.Monitor;

public sealed class ReplayTests : IDisposable
{
    private const string Outages =
        """faults.outages=[{"mote":"west","at_s":100,"for_s":3},{"mote":"east","at_s":60,"for_s":9}]""";

    private readonly Tool _tool = new();

    private string Log => _tool.PathOf("run.log");

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("test-grid", "protocol=central")]
    [InlineData("test-grid", "protocol=parallel")]
    [InlineData("test-grid", "protocol=parallel", "exchange.vector_steps=4")]
    [InlineData("test-grid", "protocol=leader", "exchange.vector_steps=2")]
    [InlineData("range-field", "protocol=central", "faults.outages=[]", "simulation.target_leaves_s=100")]
    [InlineData("range-field", "protocol=parallel", "faults.outages=[]")]
    public void The_same_settings_give_the_motes_estimates_bit_for_bit_from_a_log_begun_late(
        string preset, params string[] settings)
    {
        using Watch watch =
            new(DeploymentFile.Load(preset, ["radio.loss=0.15", "monitor.checkpoint_every_s=10", Outages, .. settings]));
        watch.Run(17);
        watch.Record(300, Log);

        JsonElement rerun = Tool.Json("replay", Log, "--rerun", "--out", _tool.PathOf("rerun.csv"));
        Tool.Json("replay", Log, "--out", _tool.PathOf("recorded.csv"));

        Assert.Equal(0, rerun.Figure("different_estimates"));
        Assert.InRange(rerun.Figure("same_estimates"), 0.9 * rerun.Figure("estimates"), rerun.Figure("estimates"));
        Assert.InRange(rerun.Figure("estimates"), 80, 600);
        Assert.Equal(File.ReadAllText(_tool.PathOf("recorded.csv")), File.ReadAllText(_tool.PathOf("rerun.csv")));
    }

    [Fact]
    public void A_rerun_says_so_when_the_motes_had_other_settings_than_the_log_claims()
    {
        using Watch watch = new(Bench.Grid("filter.particles=100"));
        using (LogWriter log = LogWriter.Open(Log, new LogHeader(Bench.Grid(), 1)))
        {
            watch.Run(10, log);
        }

        Assert.Contains(
            "estimates are not the motes'", Tool.Run("replay", Log, "--rerun", "--json").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("central", false)]
    [InlineData("parallel", false)]
    [InlineData("mixture", true)]
    [InlineData("closest", true)]
    public void A_rerun_with_the_right_scale_mends_a_track_made_with_a_wrong_one(string protocol, bool forwards)
    {
        Deployment field = Bench.Grid($"protocol={protocol}", $"monitor.forward_readings={(forwards ? "true" : "false")}");
        using Watch watch = new(field, (_, metres) => 1.08 * metres);
        LogReader log = new(watch.Record(100, Log));
        Deployment mended =
            DeploymentFile.Parse(DeploymentFile.ToJson(field), "", ["models.hc-sr04.scale=1.08", "area.max_x=4.5"]);

        double recordedM = MedianError(log.Events());
        double rerunM = MedianError(new FreeRerun(log.Plan, mended, new Seeds(1, 0)).Apply(log.Events()));

        Assert.InRange(rerunM, 0, 0.7 * recordedM);

        double MedianError(IEnumerable<GatewayEvent> events)
        {
            double[] errorsM =
            [
                .. from estimate in events.OfType<EstimateEvent>()
                   let truth = watch.Truth.At(estimate.Step * field.StepS)
                   select double.Hypot(estimate.Point.X - truth.X, estimate.Point.Y - truth.Y),
            ];
            Assert.InRange(errorsM.Length, 150, 200);
            return errorsM.Order().ElementAt(errorsM.Length / 2);
        }
    }

    [Theory]
    [InlineData("mixture", "--rerun", "--json", "Set monitor.forward_readings")]
    [InlineData("closest", "--readings", "never.csv", "holds no readings")]
    [InlineData("central", "--set=step_s=1", "--json", "give them to nanomote track")]
    public void What_a_log_does_not_allow_is_said_plainly(string protocol, string option, string more, string message)
    {
        using Watch watch = new(Bench.Grid($"protocol={protocol}"));

        Outcome outcome = Tool.Run("replay", watch.Record(5, Log), option, more);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Exports_keep_names_as_text_leave_out_the_network_s_name_and_go_through_track()
    {
        (string readings, string health, string field) = (_tool.PathOf("r.csv"), _tool.PathOf("h.csv"), _tool.PathOf("f.json"));
        Outcome monitor = Tool.Run(
            "monitor", "test-grid", "--simulate", "--speed", "1000", "--for", "30", "--listen", "0", "--record", Log,
            "--set", "sensors[1].id==1+1", "--set", "hardware.wifi_ssid=my-home");
        Assert.True(monitor.Status == 0, monitor.Error);

        Tool.Json("replay", Log, "--readings", readings, "--health", health, "--field", field);

        Assert.DoesNotContain("my-home", File.ReadAllText(Log), StringComparison.Ordinal);
        Assert.All([readings, health], file => Assert.Matches(",\"? =1\\+1", File.ReadAllText(file)));
        Assert.InRange(
            Tool.Json("track", field, "--readings", readings, "--out", _tool.PathOf("t.csv")).Figure("tracking_share"), 0.9, 1);
    }

    [Fact]
    public void An_export_does_not_replace_the_users_own_deployment()
    {
        using Watch watch = new(DeploymentFile.Load("test-grid", []));
        string own = _tool.Write("field.json", Presets.Text("test-grid"));

        Tool.Refuses(["replay", watch.Record(5, Log), "--field", own], "would be lost");

        Assert.Equal(Presets.Text("test-grid"), File.ReadAllText(own));
    }

    [Theory]
    [InlineData("exactly one of")]
    [InlineData("exactly one of", "--simulate", "--udp", "9")]
    [InlineData("--udp needs a port", "--udp", "gateway")]
    [InlineData("--listen needs a port", "--simulate", "--listen", "70000")]
    [InlineData("a browser cannot show this", "--simulate", "--plan", "plan.pdf")]
    [InlineData("there is no key here", "--udp", "0", "--survey", "nowhere")]
    public void Bad_options_of_monitor_get_one_message_and_leave_no_log(string message, params string[] options)
    {
        Outcome outcome = Tool.Run(["monitor", "test-grid", "--record", Log, .. options]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(Log));
    }
}
