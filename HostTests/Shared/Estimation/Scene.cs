using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Estimation;

/// <summary>
/// A tracker in a square grid of sensors, each with its own gain and height, and a target that circles among them.
/// Lengths are in fields, so the area is the unit square; times are in steps.
/// </summary>
internal sealed class Scene
{
    public const double Speed = 0.01;
    public const int CoastLimitSteps = 10;

    private readonly SensorKind[] _kinds;

    /// <param name="seed">Sets the gains, the heights, the target's start and all noise.</param>
    /// <param name="side">The number of sensors along a side.</param>
    /// <param name="motion">The filter's motion model.</param>
    /// <param name="kinds">The kinds of sensor, which take turns in the grid.</param>
    public Scene(int seed, int side, MotionModel motion, params SensorKind[] kinds)
    {
        _kinds = kinds;
        Random = new Random(seed);
        Sensors = new SensorTable([.. kinds.Select(kind => kind.Model)], side * side);
        for (int i = 0; i < Sensors.Count; i++)
        {
            Sensors.X[i] = Length(i / side / (side - 1.0));
            Sensors.Y[i] = Length(i % side / (side - 1.0));
            Sensors.Height[i] = Length(0.1 * Random.NextDouble());
            Sensors.Model[i] = i % kinds.Length;
            Sensors.Gain[i] = kinds[Sensors.Model[i]].Gain((2 * Random.NextDouble()) - 1);
        }

        Readings = new ReadingSet(Sensors.Count, kinds[0].Model);
        Box area = new() { MaxX = Units.Span, MaxY = Units.Span };
        Tracker = new Tracker(new ParticleFilter(64, Sensors.Count, motion, seed), Sensors, area, CoastLimitSteps);
        Phase = Math.Tau * Random.NextDouble();
    }

    public Random Random { get; }

    public SensorTable Sensors { get; }

    public ReadingSet Readings { get; }

    public Tracker Tracker { get; }

    public int Time { get; private set; }

    /// <summary>Where on its circle the target was at time 0. Changing it moves the target at once.</summary>
    public double Phase { get; set; }

    /// <summary>Whether a sensor reports in the current step.</summary>
    public Func<int, bool> Reports { get; set; } = _ => true;

    /// <summary>How long before the end of the step a sensor reads.</summary>
    public Func<int, double> Age { get; set; } = _ => 0;

    /// <summary>What a sensor reports in place of its reading, if anything.</summary>
    public Func<int, int?> Fault { get; set; } = _ => null;

    public double Error => double.Hypot(Miss.X, Miss.Y) / Units.Span;

    /// <summary>Whether the target is in the estimate's 95 % ellipse.</summary>
    public bool IsInEllipse
    {
        get
        {
            (double x, double y) = Miss;
            (double xx, double xy, double yy) = (Tracker.Estimate.VarX, Tracker.Estimate.CovXY, Tracker.Estimate.VarY);
            return (yy * x * x) - (2 * xy * x * y) + (xx * y * y) <= -2 * Math.Log(0.05) * ((xx * yy) - (xy * xy));
        }
    }

    private (double X, double Y) Miss => (Tracker.Estimate.X - Length(At(Time).X), Tracker.Estimate.Y - Length(At(Time).Y));

    public static int Length(double fields) => (int)Math.Round(fields * Units.Span);

    public static MotionModel Motion(string name = "velocity") => name switch
    {
        "velocity" => new ConstantVelocityMotion(Length(Speed / Math.Sqrt(2)), (1 << 24) / 20),
        "turns" => new JumpMarkovMotion(Length(Speed), Trig.Radian / 5, Trig.Radian / 20, 192, 166, 13),
        "walk" => new RandomWalkMotion(Length(2 * Speed)),
        _ => throw new ArgumentException(name),
    };

    /// <summary>Nine range sensors and constant velocity, once the track has settled.</summary>
    public static Scene Settled(int seed, string kind = "range")
    {
        Scene scene = new(seed, 3, Motion(), SensorKind.Named(kind));
        scene.Run(30);
        return scene;
    }

    /// <summary>Runs on, and gives the root mean square error.</summary>
    public double Run(int steps) => Math.Sqrt(Enumerable.Range(0, steps).Average(_ => Math.Pow(Step(), 2)));

    /// <summary>Runs one step, and gives the error.</summary>
    public double Step()
    {
        Time++;
        Readings.Clear();
        foreach (int sensor in Enumerable.Range(0, Sensors.Count))
        {
            double age = Age(sensor);
            int value = Read(sensor, Time - age);
            if (Reports(sensor))
            {
                Readings.Offer(Sensors, sensor, Fault(sensor) ?? value, (int)(age * Units.StepQ8));
            }
        }

        Tracker.Step(Readings);
        return Error;
    }

    private int Read(int sensor, double time)
    {
        (double x, double y) = At(time);
        double flat = double.Hypot(Length(x) - Sensors.X[sensor], Length(y) - Sensors.Y[sensor]);
        double distance = double.Hypot(flat, Sensors.Height[sensor]) / Units.Span;
        double reading = _kinds[Sensors.Model[sensor]].Read(distance, Sensors.Gain[sensor], Random);
        return (int)Math.Round(Math.Clamp(reading, -Units.ReadingLimit, Units.ReadingLimit));
    }

    private (double X, double Y) At(double time)
    {
        const double Radius = 0.3;
        (double sin, double cos) = Math.SinCos(Phase + (time * Speed / Radius));
        return (0.5 + (Radius * cos), 0.5 + (Radius * sin));
    }
}
