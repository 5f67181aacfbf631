using System.Collections.Concurrent;
using System.Text.Json;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Monitor;

namespace NanoMote.HostTests.Monitor;

public class MqttTests
{
    private const string Root = "nanomote/a%2Fb/%23";

    private static readonly string[] _ids = ["+", "#", "a/b", "<script>", "=1+1", "%2B"];

    [SkippableFact]
    public async Task Ids_stay_text_and_all_is_said_again_after_the_broker_restarts()
    {
        using Mosquitto broker = await Mosquitto.StartAsync();
        Snapshot now = Holding(1, 2);
        using (new MqttOutlet(new(broker.Url, broker.Secrets, broker.Authority), new("a/b", "#", true), () => now, _ => { }))
        {
            await broker.Hears($"{Root}/target/2", "\"x\":2,");
            string[] motes =
                [.. broker.Heard.Select(note => note.Topic).Where(topic => topic.Split('/') is [_, _, _, "mote", _])];
            Assert.Equal(_ids, motes.Select(topic => Uri.UnescapeDataString(topic.Split('/')[4])));
            var entities = broker.Heard.Where(note => note.Topic.EndsWith("/config", StringComparison.Ordinal)).ToList();
            Assert.Equal(1 + _ids.Length + (2 * 3), entities.DistinctBy(entity => entity.Topic).Count());
            Assert.All(entities, entity =>
            {
                Assert.Matches("^homeassistant/sensor/[a-z0-9]+/[a-z0-9_]+/config$", entity.Topic);
                Assert.Contains(
                    JsonElement.Parse(entity.Payload).GetProperty("state_topic").GetString(), broker.Heard.Select(n => n.Topic));
            });

            now = Holding(2);
            await broker.Hears($"{Root}/target/1", "absent");
            await broker.RestartAsync();
            await broker.Hears($"{Root}/status", "online");
            await broker.Hears($"{Root}/mote/%2B", "\"ok\"");
        }

        await broker.Hears($"{Root}/status", "offline");
    }

    [SkippableTheory]
    [InlineData(true, "Check the user and the password")]
    [InlineData(false, "fails the TLS check")]
    public async Task A_wrong_password_or_an_unknown_authority_is_named(bool trusts, string cure)
    {
        using Mosquitto broker = await Mosquitto.StartAsync();
        using Tool tool = new();
        ConcurrentQueue<string?> told = new();
        MqttBroker wrong = new(broker.Url, tool.Write("secrets", "tester\nhunter2"), trusts ? broker.Authority : null);
        using MqttOutlet outlet = new(wrong, new("a", "b", false), () => Holding(), told.Enqueue);

        await Polling.Until("a warning", () => !told.IsEmpty);

        Assert.Contains(cure, told.First(), StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", told.First(), StringComparison.Ordinal);
        Assert.Empty(broker.Heard);
    }

    [SkippableFact]
    public async Task A_replay_publishes_under_a_name_of_its_own_and_leaves_a_will()
    {
        using Mosquitto broker = await Mosquitto.StartAsync();
        using Tool tool = new();
        string log = tool.PathOf("run.log");
        Assert.Equal(0, Tool.Run(
            "monitor", "test-grid", "--simulate", "--speed", "1e6", "--for", "30", "--listen", "0", "--record", log).Status);
        using ToolProcess replay = new(["replay", log, "--listen", "0", .. broker.Options]);

        await broker.Hears("nanomote/test-grid-replay/west/target/1", "\"tracking\"");
        replay.Kill();
        await broker.Hears("nanomote/test-grid-replay/west/status", "offline");
    }

    [Theory]
    [InlineData("mqtt://me:hunter2@127.0.0.1")]
    [InlineData("http://127.0.0.1/hunter2")]
    public void A_bad_address_is_refused_without_being_repeated(string url)
    {
        Outcome outcome = Tool.Run("monitor", "test-grid", "--simulate", "--for", "0", "--listen", "0", "--mqtt", url);

        Assert.Equal(2, outcome.Status);
        Assert.DoesNotContain("hunter2", outcome.Error + outcome.Output, StringComparison.Ordinal);
    }

    private static Snapshot Holding(params int[] targets) => new(
        0, "", true, [.. targets.Select(n => new TargetState(new(0, n, n, 0, 0, 0, 1, 0, 1, TrackPoint.Tracking), []))],
        [.. _ids.Select(id => new MoteState(id, "asleep", null, null, null, null))], [], []);
}
