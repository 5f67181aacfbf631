using MathNet.Numerics.Distributions;
using NanoMote.Calibration;
using NanoMote.Deployments;

namespace NanoMote.HostTests.Calibration;

/// <summary>An invented site in which walks are recorded. It shares no code with the simulator's world.</summary>
/// <param name="Kind">What its sensors read.</param>
/// <param name="SizeM">The side of its square.</param>
/// <param name="SensorCount">The sensors, on a ring through the corners.</param>
/// <param name="IntervalS">The time between two readings of a sensor.</param>
/// <param name="SpeedMps">The target's usual speed.</param>
/// <param name="Noise">In dB or metres.</param>
internal sealed record Venue(SensorKind Kind, double SizeM, int SensorCount, double IntervalS, double SpeedMps, double Noise)
{
    public const double Exponent = 2.4;
    public const double Scale = 1.04;

    public bool InTurn { get; init; }

    public double Outliers { get; init; }

    /// <summary>A silence in the middle of every walk.</summary>
    public double GapS { get; init; }

    public double StartS { get; init; }

    public double DurationS { get; init; } = 100;

    public double TargetHeightM => SizeM / 20;

    public SensorSpec[] Sensors => [.. Enumerable.Range(0, SensorCount).Select(i =>
    {
        (double sin, double cos) = Math.SinCos(Math.Tau * ((double)i / SensorCount + 0.125));
        double reachM = SizeM / 2 / Math.Max(Math.Abs(sin), Math.Abs(cos));
        return new SensorSpec($"s{i}", (SizeM / 2) + (reachM * cos), (SizeM / 2) + (reachM * sin)) { Z = SizeM * 0.05 * (i % 4) };
    })];

    public double GainOf(int sensor) => (Kind == SensorKind.Rss ? 4 : SizeM / 50) * Math.Sin(2.4 * sensor);

    public double DistanceM(SensorSpec sensor, double x, double y) =>
        double.Hypot(double.Hypot(x - sensor.X, y - sensor.Y), sensor.Z!.Value - TargetHeightM);

    /// <summary>The distance that a reading stands for, by the true model.</summary>
    public double Invert(int sensor, double value) => Kind == SensorKind.Rss
        ? Math.Pow(10, (-45 + GainOf(sensor) - value) / (10 * Exponent))
        : (value - GainOf(sensor)) / Scale;

    public CalibrationWalk Walk(int seed, double pace = 1)
    {
        Random random = new(seed);
        Truth truth = Wander(random, pace * SpeedMps);
        SensorSpec[] sensors = Sensors;
        List<Reading> readings = [];
        for (int round = 0; (round + 1) * IntervalS <= DurationS; round++)
        {
            for (int i = 0; i < SensorCount; i++)
            {
                double sinceS = (round + 0.03 + (InTurn ? 0.95 * i / SensorCount : 0)) * IntervalS;
                (double x, double y) = truth.At(StartS + sinceS);
                if (Math.Abs(sinceS - (DurationS / 2)) >= GapS / 2)
                {
                    readings.Add(new(StartS + sinceS, sensors[i].Id, Read(i, DistanceM(sensors[i], x, y), random)));
                }
            }
        }

        return new(Kind, sensors, readings, truth, TargetHeightM, "readings.csv", "truth.csv");
    }

    private double Read(int sensor, double distanceM, Random random)
    {
        bool isWild = random.NextDouble() < Outliers;
        double error = GainOf(sensor) + Normal.Sample(random, 0, Noise);
        return Kind == SensorKind.Rss
            ? isWild ? 40 * random.NextDouble() : Math.Round(-45 - (10 * Exponent * Math.Log10(distanceM)) + error)
            : isWild ? 2 * SizeM * random.NextDouble() : (Scale * distanceM) + error;
    }

    /// <summary>Steers from one random goal to the next.</summary>
    private Truth Wander(Random random, double speedMps)
    {
        const double TickS = 0.1;
        double Position() => SizeM * (0.1 + (0.8 * random.NextDouble()));
        (double x, double y, double goalX, double goalY, double u, double v) =
            (Position(), Position(), Position(), Position(), 0, 0);
        double steer = Math.Min(1, TickS * speedMps / (SizeM / 15));
        List<TruthPoint> points = [];
        for (int tick = 0; tick * TickS <= DurationS; tick++)
        {
            points.Add(new(StartS + (tick * TickS), x, y));
            while (double.Hypot(goalX - x, goalY - y) < SizeM / 10)
            {
                (goalX, goalY) = (Position(), Position());
            }

            double wanted = speedMps / double.Hypot(goalX - x, goalY - y);
            (u, v) = (double.Lerp(u, wanted * (goalX - x), steer), double.Lerp(v, wanted * (goalY - y), steer));
            (x, y) = (x + (u * TickS), y + (v * TickS));
        }

        return new(points);
    }
}
