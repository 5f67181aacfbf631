using System.Diagnostics;
using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>Turns a deployment's layouts into lists of motes.</summary>
internal static class Layouts
{
    /// <summary>The listed sensors or, from a layout, s1, s2 and so on, with the models dealt out in turn.</summary>
    public static IReadOnlyList<SensorSpec> Sensors(Deployment deployment, Random random)
    {
        string[] models = [.. deployment.Models.Keys];
        return deployment.Sensors ?? [.. Points(deployment.SensorLayout, deployment.Area, random)
            .Select((point, i) => new SensorSpec($"s{i + 1}", point.X, point.Y) { Model = models[i % models.Length] })];
    }

    /// <summary>The listed leaders or, from a layout, leader1, leader2 and so on.</summary>
    public static IReadOnlyList<LeaderSpec> Leaders(Deployment deployment, IReadOnlyList<SensorSpec> sensors, Random random) =>
        deployment.Leaders ?? (deployment.LeaderLayout is EverySensorLayout
            ? [.. sensors.Select(sensor => new LeaderSpec(sensor.Id, sensor.X, sensor.Y))]
            : [.. Points(deployment.LeaderLayout, deployment.Area, random)
                .Select((point, i) => new LeaderSpec($"leader{i + 1}", point.X, point.Y))]);

    private static IEnumerable<(double X, double Y)> Points(LayoutSpec? layout, Area area, Random random) => layout switch
    {
        RandomLayout scatter => Enumerable.Range(0, scatter.Count).Select(_ => area.At(random.NextDouble(), random.NextDouble())),
        GridLayout grid => Enumerable.Range(0, grid.Columns * grid.Rows)
            .Select(i => area.At(((i % grid.Columns) + 0.5) / grid.Columns, ((i / grid.Columns) + 0.5) / grid.Rows))
            .Select(point => (point.X + Jitter(grid, random), point.Y + Jitter(grid, random))),
        _ => throw new UnreachableException($"No points for the layout {layout}."),
    };

    private static double Jitter(GridLayout grid, Random random) => grid.JitterM * ((2 * random.NextDouble()) - 1);
}
