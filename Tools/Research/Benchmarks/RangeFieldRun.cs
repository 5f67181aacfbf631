using NanoMote.Baseline;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Benchmarks;

/// <summary>
/// One run of the <c>range-field</c> preset with no network, so that both filters get the same readings: in each step,
/// those of the sensors nearest to where the target was a step before.
/// </summary>
internal sealed class RangeFieldRun
{
    public static readonly Deployment Preset = DeploymentFile.Load("range-field", ["protocol=central"]);

    private readonly NetworkPlan _plan;
    private readonly LeaderConfig _gateway;
    private readonly Truth _truth;
    private readonly RangeReading[][] _metres;
    private readonly (int Sensor, int Value)[][] _counts;

    public RangeFieldRun(Seeds seeds)
    {
        _plan = new NetworkPlan(Preset, seeds);
        _gateway = _plan.LeaderConfigOf(_plan.Field.Gateway);
        _truth = TargetPaths.Draw(Preset, seeds.For(Draw.Path));
        SyntheticWorld world = new(Preset, _truth, seeds.For(Draw.Noise));
        (Node Node, double Range)[][] steps =
        [
            .. _truth.Points.Zip(_truth.Points.Skip(1), (before, now) => _plan.Field.SensorIndex
                .Nearest(before.X, before.Y, Preset.Filter.ActiveSensors)
                .Select(near => (near.Item, world.Measure(near.Item, now.TimeS)!.Value)).ToArray()),
        ];
        _metres = [.. steps.Select(step => step.Select(InMetres).ToArray())];
        _counts = [.. steps.Select(step => step.Select(InCounts).ToArray())];
    }

    /// <summary>Runs the motes' tracker, and gives its mean squared error.</summary>
    public double TrackAsMote(int particles)
    {
        SensorTable sensors = _gateway.Neighbourhood.Sensors;
        ReadingSet readings = new(Preset.Filter.ActiveSensors, sensors.Models[0]);
        ParticleFilter filter = new(particles, Preset.Filter.ActiveSensors, _gateway.Motion, _gateway.Seed);
        Tracker tracker = new(filter, sensors, _gateway.Area, _gateway.CoastLimitSteps);
        FieldScale scale = _plan.Scale;
        tracker.Start(_gateway.Start!);
        return Score(_truth, step =>
        {
            readings.Clear();
            foreach ((int sensor, int value) in _counts[step])
            {
                readings.Put(readings.Count, sensors, sensor, value, 0);
            }

            tracker.Step(readings);
            return (scale.OriginX + (tracker.Estimate.X * scale.UnitM), scale.OriginY + (tracker.Estimate.Y * scale.UnitM));
        });
    }

    /// <summary>Runs the textbook filter, and gives its mean squared error.</summary>
    public double TrackByTextbook(int particles) => TrackByTextbook(particles, _gateway.Seed, _metres, _truth);

    /// <summary>The same for any readings of the preset, by step.</summary>
    public static double TrackByTextbook(int particles, int seed, RangeReading[][] steps, Truth truth)
    {
        Baseline.Math.Native = new DesktopMath();
        TextbookFilter filter = new(Model(), particles, seed);
        StartSpec start = Preset.Target.Start!;
        filter.Start(start.X, start.Y, start.SigmaM, start.HeadingRad!.Value, start.HeadingSigmaRad);
        return Score(truth, step =>
        {
            filter.Step(steps[step]);
            return (filter.X, filter.Y);
        });
    }

    public static RangeReading InMetres((Node Node, double Range) reading) =>
        new() { SensorX = reading.Node.X, SensorY = reading.Node.Y, Range = reading.Range };

    private static TextbookModel Model()
    {
        var motion = (TurnsSpec)Preset.Target.Motion;
        var sensor = (RangeSpec)Preset.Models.Values.Single();
        return new TextbookModel
        {
            Speed = motion.SpeedMps * Preset.StepS,
            Turn = motion.TurnRad,
            HeadingSigma = motion.HeadingSigmaRad,
            KeepStraight = motion.KeepStraight,
            KeepTurning = motion.KeepTurning,
            ReverseTurn = motion.ReverseTurn,
            NoiseVariance = sensor.SigmaM * sensor.SigmaM,
            ProportionalVariance = sensor.Proportional * sensor.Proportional,
        };
    }

    private (int Sensor, int Value) InCounts((Node Node, double Range) reading) => (
        Array.IndexOf(_gateway.Neighbourhood.SensorAddress, reading.Node.Address),
        _plan.PlanOf(reading.Node.Sensor!).Counts(reading.Range));

    private static double Score(Truth truth, Func<int, (double X, double Y)> advance) =>
        Enumerable.Range(0, Preset.Simulation.Steps).Average(step =>
        {
            (double x, double y) = advance(step);
            TruthPoint real = truth.Points[step + 1];
            return ((x - real.X) * (x - real.X)) + ((y - real.Y) * (y - real.Y));
        });
}
