namespace NanoMote.Simulation;

/// <summary>How far each watching sensor must look for every point of the area to be seen by enough of them to fix it.</summary>
internal static class WatchReach
{
    private const int Watchers = 4;

    /// <summary>The reach in metres, by address. It is unbounded where all the sensors can be awake at once.</summary>
    public static double[] For(Field field)
    {
        double[] reachM = new double[field.Sites.Count];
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
            foreach ((Site site, double distanceM) in field.SensorIndex.Nearest(x, y, Watchers))
            {
                reachM[site.Address] = Math.Max(reachM[site.Address], double.Hypot(distanceM + slackM, site.Sensor!.HeightM));
            }
        }

        return reachM;
    }
}
