namespace NanoMote.Deployments;

/// <summary>Gives a deployment the sensors of a sensors file.</summary>
internal static class SensorReplacement
{
    /// <summary>
    /// A sensor that the field already has keeps the gain, model and height that the file does not give. If a sensor is
    /// outside the area and the old sensors' bounds, the area grows to hold them all, and the radio's range by as much.
    /// </summary>
    public static Deployment Apply(Deployment field, string path)
    {
        Dictionary<string, SensorSpec> old = field.Sensors?.ToDictionary(sensor => MoteId.Key(sensor.Id)) ?? [];
        SensorSpec[] sensors = [.. SensorsCsv.Read(path, out bool hasGains).Select(sensor =>
            old.GetValueOrDefault(MoteId.Key(sensor.Id)) is { } was
                ? sensor with
                {
                    Gain = hasGains ? sensor.Gain : was.Gain,
                    Model = sensor.Model ?? was.Model,
                    Z = sensor.Z ?? was.Z,
                }
                : sensor)];

        // A leader on a sensor's board moves with it.
        Dictionary<string, SensorSpec> now = sensors.ToDictionary(sensor => MoteId.Key(sensor.Id));
        LeaderSpec[]? leaders = field.Leaders?
            .Select(leader => now.GetValueOrDefault(MoteId.Key(leader.Id)) is { } board
                ? new(board.Id, board.X, board.Y)
                : leader)
            .ToArray();

        Area reach = Around(field.Area, old.Values);
        Area area = Around(reach, sensors) == reach ? field.Area : Around(field.Area, sensors);
        double growthM = double.Hypot(area.Width - field.Area.Width, area.Height - field.Area.Height);
        Deployment replaced = field with
        {
            Area = area,
            Sensors = sensors,
            SensorLayout = null,
            Leaders = leaders,
            Radio = field.Radio with { RangeM = field.Radio.RangeM + growthM },
            Source = $"{field.Source} with {path}",
        };
        DeploymentRules.Check(replaced);
        return replaced;
    }

    private static Area Around(Area area, IEnumerable<SensorSpec> sensors) =>
        area.Including(sensors.Select(sensor => (sensor.X, sensor.Y)));
}
