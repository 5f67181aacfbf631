using NanoMote.Calibration;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Experiments;

/// <summary>
/// The recordings <c>ble-tetam</c>, with each strength cut down to one bit. The detectors are fitted on one walk, and the others
/// are tracked under protocol <c>binary</c> and by the centroid of the sensors that detect.
/// </summary>
internal static class OneBit
{
    public const string Variable = "NANOMOTE_DATA";

    private const double ThresholdDbm = -72;
    private const double HeightM = 1.82;
    private const string Walk = "zigzagging_with_rotation";

    private static readonly string[] _tracks =
        ["rectangular_with_rotation", "straight_01", "straight_03", "zigzagging_without_rotation"];

    /// <summary>Null if the recordings are not at hand.</summary>
    public static string? Folder =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } data && Directory.Exists(Path.Join(data, "ble-tetam"))
            ? Path.Join(data, "ble-tetam")
            : null;

    public static IEnumerable<Finding> Findings(Trial trial)
    {
        if (Folder is not { } folder)
        {
            yield return new($"{Variable} names no folder that holds ble-tetam", "recordings tracked", 0);
            yield break;
        }

        IReadOnlyList<SensorSpec> sensors = SensorsCsv.Read(Path.Join(folder, "sensors.csv"));
        Deployment field = Fit(sensors, Read(Walk));
        Take[] takes = [.. _tracks.Select(Read)];
        yield return new("binary", "RMS error, m", Tracked(field));
        yield return new(
            "binary, all sensors alike", "RMS error, m", Tracked(Fit(sensors, Read(Walk), withGains: false)));
        yield return new("centroid, any bit in the second", "RMS error, m", Centroid(field, takes, share => share > 0));
        yield return new("centroid, half the bits", "RMS error, m", Centroid(field, takes, share => share >= 0.5));

        Take Read(string name) => new(
            ReadingsCsv.Read(Path.Join(folder, $"{name}.readings.csv"), [.. sensors.Select(sensor => sensor.Id)]),
            TruthCsv.Read(Path.Join(folder, $"{name}.truth.csv")));

        double Tracked(Deployment fitted) => TrackScore.Pool(trial.EachCase(
            from seed in Enumerable.Range(trial.Seed, trial.Runs) from take in takes select (take, seed),
            one => Score(fitted, one.take, one.seed))).RmseM;

        TrackScore Score(Deployment fitted, Take take, int seed)
        {
            using RecordedRun run = new(fitted, take.Readings, folder, seed);
            return TrackScore.Of(run.Finish(trial.Cancellation), take.Truth, fitted.Area, take.Seconds);
        }
    }

    /// <summary>With no detection, the centroid stays where it was.</summary>
    private static double Centroid(Deployment field, Take[] takes, Func<double, bool> detects) =>
        Math.Sqrt(takes.SelectMany(take => CentroidSquares(field, take, detects)).Average());

    private static IEnumerable<double> CentroidSquares(Deployment field, Take take, Func<double, bool> detects)
    {
        (double x, double y) = field.Area.At(0.5, 0.5);
        return take.Seconds.Select(secondS =>
        {
            SensorSpec[] near = [.. field.Sensors!.Where(sensor => detects(take.ShareOfOnes(sensor.Id, secondS)))];
            (x, y) = near.Length == 0 ? (x, y) : (near.Average(sensor => sensor.X), near.Average(sensor => sensor.Y));
            (double trueX, double trueY) = take.Truth.At(secondS);
            return Math.Pow(x - trueX, 2) + Math.Pow(y - trueY, 2);
        });
    }

    /// <summary>The radii and the edge under which the walk's bits are likeliest, found one at a time.</summary>
    private static Deployment Fit(IReadOnlyList<SensorSpec> sensors, Take walk, bool withGains = true)
    {
        Area area = Area.Around(sensors.Select(sensor => (sensor.X, sensor.Y)));
        double spanM = area.Span;
        (double DistanceM, bool Bit)[][] bits = [.. sensors.Select(BitsOf)];
        double[] lengthsM = [.. Enumerable.Range(1, 100).Select(i => spanM * i / 100)];
        BinarySpec model = new(spanM / 4) { EdgeM = spanM / 8, Threshold = ThresholdDbm };
        double[] radiiM = [];
        for (int round = 0; round < 3; round++)
        {
            model = model with { RadiusM = lengthsM.MinBy(radiusM => bits.Sum(own => Cost(own, radiusM, model.EdgeM))) };
            radiiM =
                [.. bits.Select(own => withGains ? lengthsM.MinBy(radiusM => Cost(own, radiusM, model.EdgeM)) : model.RadiusM)];
            double bestM = lengthsM.MinBy(edgeM => bits.Zip(radiiM, (own, radiusM) => Cost(own, radiusM, edgeM)).Sum());
            model = model with { EdgeM = bestM };
        }

        (double x, double y) = area.At(0.5, 0.5);
        return new Deployment
        {
            Format = Deployment.CurrentFormat,
            Area = area,
            StepS = 1,
            Protocol = "binary",
            Target = new() { HeightM = HeightM, Motion = MotionFit.Of(walk.Truth, spanM) },
            Models = new Dictionary<string, SensorModelSpec> { ["receiver"] = model },
            Sensors = [.. sensors.Zip(radiiM, (sensor, radiusM) => sensor with { Gain = radiusM - model.RadiusM })],
            Leaders = [new("gateway", x, y)],
            Filter = new() { ActiveSensors = sensors.Count },
        };

        (double, bool)[] BitsOf(SensorSpec sensor) =>
        [
            .. from reading in walk.Readings
               where reading.Sensor == sensor.Id && walk.Truth.Covers(reading.TimeS)
               let at = walk.Truth.At(reading.TimeS)
               select (double.Hypot(double.Hypot(at.X - sensor.X, at.Y - sensor.Y), (sensor.Z ?? HeightM) - HeightM),
                   reading.Value >= ThresholdDbm),
        ];

        double Cost((double DistanceM, bool Bit)[] own, double radiusM, double edgeM)
        {
            BinarySpec tried = model with { RadiusM = radiusM, EdgeM = edgeM };
            return -own.Sum(one => Math.Log(one.Bit ? tried.ChanceAt(one.DistanceM) : 1 - tried.ChanceAt(one.DistanceM)));
        }
    }

    private sealed record Take(IReadOnlyList<Reading> Readings, Truth Truth)
    {
        public IEnumerable<double> Seconds => RecordedRun.ScoredTimes(Readings, Truth);

        public double ShareOfOnes(string sensor, double secondS) => Readings
            .Where(reading => reading.Sensor == sensor && reading.TimeS > secondS - 1 && reading.TimeS <= secondS)
            .Select(reading => reading.Value >= ThresholdDbm ? 1.0 : 0).DefaultIfEmpty().Average();
    }
}
