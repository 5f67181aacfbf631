using MathNet.Numerics.Statistics;
using NanoMote.Deployments;

namespace NanoMote.Calibration;

/// <summary>A reading beside the true distance at its time.</summary>
internal readonly record struct Pair(double TimeS, string Sensor, double DistanceM, double Value);

/// <summary>The part of a walk for which there are both readings and truth, and its scales in time and space.</summary>
internal sealed class PairedWalk
{
    private const int MinPairs = 20;
    private const double MinDurationS = 3;
    private const double MarginOfSpan = 0.05;

    // A sensor's readings within this time of one another count as one, in measuring its rate.
    private const double BurstS = 0.005;

    private readonly Dictionary<string, SensorSpec> _sensors;
    private readonly double[] _truthTimesS;
    private readonly double _truthGapS;

    /// <exception cref="InputException">There is too little to fit.</exception>
    public PairedWalk(CalibrationWalk walk)
    {
        Recorded = walk;
        _sensors = walk.Sensors.ToDictionary(sensor => sensor.Id);
        _truthTimesS = [.. walk.Truth.Points.Select(point => point.TimeS)];
        _truthGapS = _truthTimesS.Length < 2 ? 0 : Math.Max(3, 20 * Intervals(_truthTimesS).Median());
        double[] heights = [.. walk.Sensors.Select(sensor => sensor.Z).OfType<double>()];
        TargetHeightM = walk.TargetHeightM ?? (heights.Length == 0 ? 0 : Math.Round(heights.Median(), 3));

        Readings = [.. walk.Readings.Where(reading => HasTruthAt(reading.TimeS))];
        Pairs = [.. Readings.Select(reading =>
            new Pair(reading.TimeS, reading.Sensor, DistanceM(reading.Sensor, reading.TimeS), reading.Value))];
        BySensor = Pairs.ToLookup(pair => pair.Sensor);
        RefuseIfScant();

        double[] intervalsS = [.. BySensor.SelectMany(pairs => Intervals([.. BurstStartsS(pairs)]))];
        IntervalS = intervalsS.Length == 0 ? DurationS : intervalsS.Median();
        Area = Surround(
            [.. walk.Sensors.Select(sensor => (sensor.X, sensor.Y)), .. Readings.Select(r => walk.Truth.At(r.TimeS))]);
    }

    /// <summary>The whole walk, as its files give it.</summary>
    public CalibrationWalk Recorded { get; }

    /// <summary>The readings whose time the truth covers.</summary>
    public IReadOnlyList<Reading> Readings { get; }

    public IReadOnlyList<Pair> Pairs { get; }

    public ILookup<string, Pair> BySensor { get; }

    public double TargetHeightM { get; }

    /// <summary>The usual time between two readings of one sensor.</summary>
    public double IntervalS { get; }

    public double DurationS => Readings[^1].TimeS - Readings[0].TimeS;

    /// <summary>The box around the sensors and the path, with a small margin.</summary>
    public Area Area { get; }

    /// <summary>The floor under the fitted noise: well above what the motes can resolve.</summary>
    public double MinNoise => Recorded.Kind == SensorKind.Rss ? 0.2 : Area.Span / 5000;

    /// <summary>The part of the truth that spans some readings.</summary>
    public Truth TruthDuring(IReadOnlyList<Reading> readings) => new([.. Recorded.Truth.Points.Where((_, i) =>
        _truthTimesS[Math.Min(i + 1, _truthTimesS.Length - 1)] > readings[0].TimeS
        && _truthTimesS[Math.Max(i - 1, 0)] < readings[^1].TimeS)]);

    public double DistanceM(string sensorId, double truthTimeS)
    {
        SensorSpec sensor = _sensors[sensorId];
        (double x, double y) = Recorded.Truth.At(truthTimeS);
        return double.Hypot(double.Hypot(x - sensor.X, y - sensor.Y), (sensor.Z ?? TargetHeightM) - TargetHeightM);
    }

    /// <summary>About <paramref name="max"/> pairs at most, spread over the walk, with some from every sensor heard.</summary>
    public Pair[] Sample(int max) =>
        [.. BySensor.SelectMany(pairs => Evenly.Take([.. pairs], Math.Max(max / BySensor.Count, 8)))];

    private static IEnumerable<double> Intervals(double[] timesS) => timesS.Zip(timesS.Skip(1), (a, b) => b - a);

    private static IEnumerable<double> BurstStartsS(IEnumerable<Pair> pairs)
    {
        double startS = double.NegativeInfinity;
        foreach (Pair pair in pairs.Where(pair => pair.TimeS - startS > BurstS))
        {
            yield return startS = pair.TimeS;
        }
    }

    /// <summary>Whether the truth covers a time, and has no hole there that a straight line would paper over.</summary>
    private bool HasTruthAt(double timeS)
    {
        int found = Array.BinarySearch(_truthTimesS, timeS);
        return found >= 0 || (Recorded.Truth.Covers(timeS) && _truthTimesS[~found] - _truthTimesS[~found - 1] <= _truthGapS);
    }

    private Area Surround((double X, double Y)[] points)
    {
        Area box = Area.Around(points);
        double marginM = MarginOfSpan * box.Span;
        Area grown = box.Grown(marginM);
        return marginM >= 0.001
            ? new(Millimetres(grown.MinX), Millimetres(grown.MinY), Millimetres(grown.MaxX), Millimetres(grown.MaxY))
            : throw new InputException($"{Recorded.TruthSource}: the path and the sensors all lie within "
                + $"{box.Span:G2} m. Give positions in metres, not in degrees.");

        static double Millimetres(double metres) => Math.Round(metres, 3);
    }

    private void RefuseIfScant()
    {
        if (Readings.Count < MinPairs || DurationS < MinDurationS)
        {
            string spans =
                $"The readings run from {Recorded.Readings[0].TimeS:0.###} to {Recorded.Readings[^1].TimeS:0.###} s, and "
                + $"{Recorded.TruthSource} from {Recorded.Truth.StartS:0.###} to {Recorded.Truth.EndS:0.###} s.";
            throw new InputException(Readings.Count == 0
                ? $"{Recorded.ReadingsSource}: no reading falls in the truth's time. {spans} Put both on one clock, in seconds."
                : $"{Recorded.ReadingsSource}: only {Readings.Count} readings in {DurationS:0.#} s fall in the truth's time, "
                    + $"and a fit needs {MinPairs} over {MinDurationS} s. {spans} Record a longer walk, on one clock.");
        }

        if (BySensor.Count < 2)
        {
            throw new InputException($"{Recorded.ReadingsSource}: only sensor {Wording.Quote(Pairs[0].Sensor)} was heard, and "
                + "one sensor cannot fix a position. Record a walk past at least three.");
        }
    }
}
