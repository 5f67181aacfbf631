using MathNet.Numerics.Statistics;
using NanoMote.Calibration;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Calibration;

/// <summary>
/// What one would do without a filter, given the true sensor model: from each sensor's last believable reading, least
/// squares for ranges and a weighted centroid for signal strengths.
/// </summary>
internal static class Baseline
{
    public static double RmseM(Venue venue, CalibrationWalk walk, IEnumerable<double> timesS)
    {
        SensorSpec[] sensors = venue.Sensors;
        double[] distancesM = [.. sensors.Select(_ => venue.SizeM / 2)];
        List<double> errorsM = [];
        int next = 0;
        foreach (double timeS in timesS)
        {
            for (; next < walk.Readings.Count && walk.Readings[next].TimeS <= timeS; next++)
            {
                Reading reading = walk.Readings[next];
                int i = Array.FindIndex(sensors, sensor => sensor.Id == reading.Sensor);
                double distanceM = venue.Invert(i, reading.Value);
                distancesM[i] = distanceM > venue.SizeM / 100 && distanceM < 1.5 * venue.SizeM ? distanceM : distancesM[i];
            }

            (double x, double y) = Centroid(sensors, distancesM);
            (x, y) = venue.Kind == SensorKind.Range ? LeastSquares(venue, sensors, distancesM, x, y) : (x, y);
            errorsM.Add(double.Hypot(x - walk.Truth.At(timeS).X, y - walk.Truth.At(timeS).Y));
        }

        return errorsM.RootMeanSquare();
    }

    private static (double X, double Y) Centroid(SensorSpec[] sensors, double[] distancesM)
    {
        double[] weights = [.. distancesM.Select(distanceM => 1 / (distanceM * distanceM))];
        return (sensors.Zip(weights, (s, w) => s.X * w).Sum() / weights.Sum(),
            sensors.Zip(weights, (s, w) => s.Y * w).Sum() / weights.Sum());
    }

    private static (double X, double Y) LeastSquares(Venue venue, SensorSpec[] sensors, double[] distancesM, double x, double y)
    {
        for (int round = 0; round < 50; round++)
        {
            double[] pulls = [.. sensors.Select((sensor, i) => (distancesM[i] / venue.DistanceM(sensor, x, y)) - 1)];
            (x, y) = (x + sensors.Zip(pulls, (s, p) => p * (x - s.X)).Average(),
                y + sensors.Zip(pulls, (s, p) => p * (y - s.Y)).Average());
        }

        return (x, y);
    }
}
