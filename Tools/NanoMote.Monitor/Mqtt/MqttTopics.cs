using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

internal sealed record MqttNote(string Topic, string Payload, bool IsRetained = true);

/// <summary>Turns one gateway's snapshots into topics and payloads, with Home Assistant's discovery if it is wanted.</summary>
internal sealed class MqttTopics(string name, string gateway, bool announces)
{
    private static readonly JsonSerializerOptions _json = new(JsonContract.Options) { IgnoreReadOnlyProperties = false };

    // Every target seen so far, so that one that has gone can be said to be absent.
    private readonly SortedSet<int> _targets = [];

    public string Root { get; } = $"nanomote/{Level(name)}/{Level(gateway)}";

    public string Status => $"{Root}/status";

    /// <summary>The same in every run, and short and plain enough for any broker and for Home Assistant.</summary>
    public string Id => field ??= $"nanomote{Digest(Root)}";

    public List<MqttNote> Describe(Snapshot snapshot)
    {
        _targets.UnionWith(snapshot.Targets.Select(target => target.Point.Target));
        return
        [
            .. announces ? Announcements(snapshot) : [],
            Note($"{Root}/gateway", new { live = snapshot.IsLive, troubles = snapshot.Troubles.Select(trouble => trouble.Text) }),
            .. snapshot.Motes.Select(mote => Note(
                MoteTopic(mote),
                new { id = mote.Id, state = mote.State is "awake" or "asleep" ? "ok" : mote.State, health = mote.Health })),
            .. _targets.Select(target => new MqttNote(
                TargetTopic(target),
                snapshot.Targets.FirstOrDefault(each => each.Point.Target == target) is { } state
                    ? JsonSerializer.Serialize(state.Point, _json)
                    : JsonSerializer.Serialize(new { target, status = "absent" }),
                IsRetained: false)),
        ];
    }

    /// <summary>Percent-encoded, so that no id can add a level or a wildcard.</summary>
    private static string Level(string text) => Uri.EscapeDataString(text);

    private static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 7);

    private static MqttNote Note(string topic, object payload) => new(topic, JsonSerializer.Serialize(payload, _json));

    private string MoteTopic(MoteState mote) => $"{Root}/mote/{Level(mote.Id)}";

    private string TargetTopic(int target) => $"{Root}/target/{target}";

    private IEnumerable<MqttNote> Announcements(Snapshot snapshot) =>
    [
        Entity("troubles", "Troubles", $"{Root}/gateway", "value_json.troubles | length", category: "diagnostic"),
        .. snapshot.Motes.Select(mote =>
            Entity($"mote_{Digest(mote.Id)}", $"Mote {mote.Id}", MoteTopic(mote), "value_json.state", category: "diagnostic")),
        .. from target in _targets
           from key in (string[])["x", "y", "status"]
           select Entity(
               $"target_{target}_{key}", $"Target {target} {key}", TargetTopic(target), $"value_json.get('{key}')",
               unit: key == "status" ? null : "m"),
    ];

    private MqttNote Entity(string key, string title, string topic, string value, string? unit = null, string? category = null) =>
        Note($"homeassistant/sensor/{Id}/{key}/config", new
        {
            Name = title,
            UniqueId = $"{Id}_{key}",
            StateTopic = topic,
            ValueTemplate = "{{ " + value + " }}",
            UnitOfMeasurement = unit,
            EntityCategory = category,
            AvailabilityTopic = Status,
            Device = new { Identifiers = new[] { Id }, Name = $"{name} {gateway}", Model = "nanoMote gateway" },
        });
}
