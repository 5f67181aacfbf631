using static NanoMote.Deployments.Wording;

namespace NanoMote.Deployments;

/// <summary>The checks on the sensors, the leaders, their layouts and the gateway.</summary>
internal static class MoteRules
{
    public static Fault? Check(Deployment field) =>
        ListOrLayout("sensors", field.Sensors?.Count, "sensor_layout", field.SensorLayout)
        ?? ListOrLayout("leaders", field.Leaders?.Count, "leader_layout", field.LeaderLayout)
        ?? (field.SensorLayout is EverySensorLayout
            ? new Fault("sensor_layout.kind", "\"every-sensor\" is only for leader_layout. Use \"grid\" or \"random\".")
            : null)
        ?? Total(field)
        ?? Sensors(field.Sensors ?? [], field.Models)
        ?? Leaders(field.Leaders ?? [], field.Sensors ?? [])
        ?? Gateway(field);

    private static Fault? ListOrLayout(string listKey, int? count, string layoutKey, LayoutSpec? layout) => (count, layout) switch
    {
        (null, null) => new Fault(listKey, $"is missing. Give either {listKey} or {layoutKey}.", layoutKey),
        (not null, not null) => new Fault(
            layoutKey, $"cannot be given together with {listKey}. Remove one, in the file or with --set KEY=null.", listKey),
        (0, _) => new Fault(listKey, "is empty. List at least one."),
        _ => null,
    };

    /// <summary>Counts boards: a leader that is also a sensor counts once.</summary>
    private static Fault? Total(Deployment field)
    {
        HashSet<string> sensorIds = [.. field.Sensors?.Select(sensor => sensor.Id) ?? []];
        long sensors = field.Sensors?.Count ?? field.SensorLayout!.MoteCount();
        long leaders = field.Leaders?.Count(leader => !sensorIds.Contains(leader.Id)) ?? field.LeaderLayout!.MoteCount();
        string sensorKey = field.Sensors is null ? "sensor_layout" : "sensors";
        string leaderKey = field.Leaders is null ? "leader_layout" : "leaders";
        return sensors + leaders <= DeploymentRules.MaxMotes
            ? null
            : new Fault(
                sensors >= leaders ? sensorKey : leaderKey,
                $"the field has {Count(sensors + leaders)} motes. Use at most {Count(DeploymentRules.MaxMotes)}.",
                sensors >= leaders ? leaderKey : sensorKey);
    }

    private static Fault? Sensors(IReadOnlyList<SensorSpec> sensors, IReadOnlyDictionary<string, SensorModelSpec> models) =>
        Each("sensors", sensors, sensor => sensor.Id, (at, sensor) =>
            Model(at, sensor, [.. models.Keys])
            ?? ModelRules.Gain(at, sensor.Gain, models[sensor.Model ?? models.Keys.First()]));

    private static Fault? Model(Section at, SensorSpec sensor, string[] models) => sensor.Model switch
    {
        { } name => at.OneOf("model", name, "model", models, KeyPath.Member("models", name)),
        null when models.Length > 1 => at.Fault(
            "model", $"sensor {Quote(sensor.Id)} names no model, and there are several. Give one of: {List(models)}.", "models"),
        _ => null,
    };

    private static Fault? Leaders(IReadOnlyList<LeaderSpec> leaders, IReadOnlyList<SensorSpec> sensors)
    {
        Dictionary<string, int> sensorAt = sensors.Index().ToDictionary(pair => MoteId.Key(pair.Item.Id), pair => pair.Index);
        return Each("leaders", leaders, leader => leader.Id, (at, leader) =>
            sensorAt.TryGetValue(MoteId.Key(leader.Id), out int i) ? SameBoard(at, leader, sensors[i], i) : null);
    }

    private static Fault? SameBoard(Section at, LeaderSpec leader, SensorSpec sensor, int sensorIndex)
    {
        string axis = leader.X != sensor.X ? "x" : "y";
        string sensorPath = KeyPath.Item("sensors", sensorIndex);
        if (leader.Id != sensor.Id)
        {
            return at.Fault(
                "id", $"{Quote(leader.Id)} is the address of sensor {Quote(sensor.Id)}. Spell both alike.", $"{sensorPath}.id");
        }

        return (leader.X, leader.Y) == (sensor.X, sensor.Y)
            ? null
            : at.Fault(
                axis,
                $"{Quote(leader.Id)} is also a sensor, which stands at ({Number(sensor.X)}, {Number(sensor.Y)}). "
                    + "Give the leader that position, or another id.",
                $"{sensorPath}.{axis}");
    }

    private static Fault? Gateway(Deployment field)
    {
        IEnumerable<string>? leaders = field.LeaderLayout is EverySensorLayout
            ? field.Sensors?.Select(sensor => sensor.Id)
            : field.Leaders?.Select(leader => leader.Id);
        return field.Gateway is null || leaders is null
            ? null
            : new Section("").OneOf("gateway", field.Gateway, "leader", [.. leaders], "leaders");
    }

    /// <summary>Checks that each mote of a list has an id of its own, then applies <paramref name="check"/> to it.</summary>
    private static Fault? Each<T>(string key, IReadOnlyList<T> motes, Func<T, string> idOf, Func<Section, T, Fault?> check)
    {
        var seen = new Dictionary<string, Section>();
        for (int i = 0; i < motes.Count; i++)
        {
            var at = new Section(KeyPath.Item(key, i));
            string id = idOf(motes[i]);
            if (seen.TryGetValue(MoteId.Key(id), out Section first))
            {
                return at.Fault("id", $"{Quote(id)} is already the id of {first.Path}. Give each its own.", $"{first.Path}.id");
            }

            if (check(at, motes[i]) is { } fault)
            {
                return fault;
            }

            seen.Add(MoteId.Key(id), at);
        }

        return null;
    }
}
