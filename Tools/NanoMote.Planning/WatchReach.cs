using NanoMote.Deployments;

namespace NanoMote.Planning;

/// <summary>How far each watching sensor must look for every point of the area to be seen by enough of them to fix it.</summary>
internal static class WatchReach
{
    private const int Watchers = 4;

    // A sensor that reads no distance reports any target. More of them than this would congest the searching leader.
    private const int MaxBlindWatchers = 32;

    /// <summary>The reach in metres, by address. It is unbounded where all the sensors can be awake at once.</summary>
    /// <param name="field">The field.</param>
    /// <param name="isFused">Whether readings go no further than the sensor's own leader.</param>
    public static double[] For(Field field, bool isFused)
    {
        double[] reachM = new double[field.Nodes.Count];
        if (field.Sensors.Count <= field.Deployment.Filter.ActiveSensors)
        {
            Array.Fill(reachM, 1000 * (field.Deployment.Area.Width + field.Deployment.Area.Height));
            return reachM;
        }

        // Sample the area, corners included. Any point is within half a cell's diagonal of a sample.
        int cells = (int)Math.Ceiling(Math.Sqrt(field.Sensors.Count) * 1.5);
        double slackM = field.Deployment.Area.Diagonal / cells / 2;
        for (int i = 0; i < (cells + 1) * (cells + 1); i++)
        {
            (double x, double y) = field.Deployment.Area.At((double)(i % (cells + 1)) / cells, (double)(i / (cells + 1)) / cells);
            foreach ((Node node, double distanceM) in field.SensorIndex.Nearest(x, y, Watchers))
            {
                reachM[node.Address] = Math.Max(reachM[node.Address], double.Hypot(distanceM + slackM, node.Sensor!.HeightM));
            }
        }

        Node[] blind = [.. field.Sensors.Where(node => node.Sensor!.Model is StateSpec)];
        int stride = isFused ? 1 : (blind.Length + MaxBlindWatchers - 1) / MaxBlindWatchers;
        foreach ((int i, Node node) in blind.GroupBy(node => node.Sensor!.ModelName).SelectMany(model => model.Index()))
        {
            reachM[node.Address] = i % stride == 0 ? double.PositiveInfinity : 0;
        }

        return reachM;
    }
}
