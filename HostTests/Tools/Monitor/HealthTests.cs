using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.HostTests.Simulation;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Monitor;

/// <summary>From the motes' code to the operator's words, through a simulated network and the gateway's stream.</summary>
public class HealthTests
{
    private const string Often = "monitor.health_every_s=10";

    public static TheoryData<string> Protocols => [.. Choices.PlainProtocols];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Every_mote_s_health_crosses_four_lossy_hops(string protocol)
    {
        using Watch watch = new(Bench.Chain(5, $"protocol={protocol}", "radio.loss=0.1", Often));

        watch.Run(100);

        ILookup<Node, HealthEvent> reports = watch.Events.OfType<HealthEvent>().ToLookup(health => health.Mote);
        Assert.All(watch.Plan.Field.Nodes, node => Assert.InRange(reports[node].Count(), 7, 11));
        Assert.All(
            reports.SelectMany(each => each),
            health => Assert.InRange(health[HealthFigure.UptimeS], health.Step - 1, health.Step));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_sound_network_shows_no_trouble_and_a_misplaced_sensor_is_named(string protocol)
    {
        Deployment field = Bench.Grid($"protocol={protocol}", Often);
        using Watch sound = new(field), spoilt = new(field, (node, metres) => node.Id == "s6" ? metres + 1 : metres);

        sound.Run(120);
        spoilt.Run(120);

        Assert.Empty(sound.Now.Troubles);
        Assert.Equal([(TroubleKind.Disagrees, "s6")], spoilt.Now.Troubles.Select(trouble => (trouble.Kind, trouble.Mote)));
    }

    [Fact]
    public void The_sensors_that_were_ordered_show_as_awake_and_the_rest_asleep()
    {
        using Watch watch = new(Bench.Grid("filter.active_sensors=4", Often));

        watch.Run(40.4);

        ILookup<string, string> states =
            watch.Now.Motes.Where(mote => mote.Id[0] == 's').ToLookup(mote => mote.State, mote => mote.Id);
        Assert.Subset(
            states["awake"].ToHashSet(), watch.Events.OfType<ScheduleEvent>().Last().Sensors.Select(node => node.Id).ToHashSet());
        Assert.InRange(states["asleep"].Count(), 2, 4);
        Assert.All(watch.Plan.Field.Sensors, sensor =>
        {
            int last = watch.Events.OfType<HealthEvent>().Last(health => health.Mote == sensor).Step;
            int used = watch.Events.OfType<FilterStepEvent>()
                .Count(step => step.Step > last - 20 && step.Step <= last && step.Samples.Any(sample => sample.Sensor == sensor));
            Assert.Equal(used / 20.0, watch.Now.Motes[sensor.Address].AwakeShare!.Value, 0.01);
        });
    }

    [Fact]
    public void A_dead_leader_is_called_silent_and_its_restart_is_noted()
    {
        using Watch watch = new(Bench.Grid(Often, """faults.outages=[{"mote":"east","at_s":30,"for_s":60}]"""));

        watch.Run(80);
        Trouble[] troubles = [.. watch.Now.Troubles];
        watch.Run(40);

        Assert.Contains(troubles, trouble => trouble.Text.StartsWith("east has been silent for", StringComparison.Ordinal));
        Assert.Contains(
            troubles, trouble => trouble.Mote == "s4" && trouble.Text.Contains("its leader, east", StringComparison.Ordinal));
        Assert.DoesNotContain(troubles, trouble => trouble.Mote is "west" or "s8");
        Assert.Empty(watch.Now.Troubles);
        Assert.Contains("east restarted.", watch.Now.Notices.Select(notice => notice.Text));
        Assert.Equal(1, watch.Now.Motes.Single(mote => mote.Id == "east").Health!["resets"]);
    }

    [Fact]
    public void A_dead_gateway_is_blamed_alone()
    {
        using Watch watch = new(Bench.Grid(Often, """faults.outages=[{"mote":"west","at_s":30,"for_s":60}]"""));

        watch.Run(85);
        Assert.Equal(TroubleKind.Gateway, Assert.Single(watch.Now.Troubles).Kind);

        watch.Run(10);
        Assert.DoesNotContain(watch.Now.Troubles, trouble => trouble.IsGrave);
    }

    [Theory]
    [InlineData("range-field")]
    [InlineData("acoustic-field")]
    [InlineData("cluster-field")]
    public void The_papers_presets_send_nothing_for_the_operator(string preset)
    {
        using Bench bench = new(DeploymentFile.Load(preset, ["simulation.steps=16"]));

        bench.Run.Finish();

        Assert.NotEmpty(bench.Frames);
        Assert.DoesNotContain(bench.Frames, frame => frame.Header.Kind is FrameKind.Health or FrameKind.TelemetryBatch);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_survey_brings_every_sensor_s_reading_of_every_step_and_lapses(string protocol)
    {
        using Watch watch = new(Bench.Chain(3, $"protocol={protocol}", "models.hc-sr04.max_range_m=20", "simulation.outliers=0"));
        List<Reading> readings = [];
        using (new Survey(watch.Feed, watch.Link.Network.Authenticator, readings.Add))
        {
            watch.Run(45);
        }

        watch.Run(60);

        SampleEvent[] samples = [.. watch.Events.OfType<SampleEvent>()];
        Assert.Equal(3 * 20, samples.Count(sample => sample.Step is > 20 and <= 40));
        Assert.InRange(samples.Max(sample => sample.Step), 45, 65);
        Assert.Equal(samples.Take(readings.Count).Select(sample => sample.Reading), readings);
        Assert.All(samples, sample =>
        {
            (double x, double y) = watch.Truth.At(sample.Step);
            Assert.Equal(sample.Sample.Sensor.DistanceTo(x, y), sample.Reading.Value, 0.4);
        });
    }

    [Fact]
    public void A_survey_under_another_key_is_refused_and_the_gateway_says_so()
    {
        using Watch watch = new(Bench.Grid(Often));
        using HmacAuthenticator otherKey = new(new byte[32]);
        using Survey survey = new(watch.Feed, otherKey, _ => { });

        watch.Run(40);

        Assert.Empty(watch.Events.OfType<SampleEvent>());
        Assert.Contains(watch.Now.Troubles, trouble => trouble is { Kind: TroubleKind.Key, Mote: "west" });
    }
}
