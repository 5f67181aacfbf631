using System.Collections.Concurrent;
using NanoMote.Deployments;

namespace NanoMote.Calibration;

/// <summary>The settings that <see cref="Tuner"/> chooses by replay, since a fit to the readings cannot give them.</summary>
/// <param name="StepS">The time step.</param>
/// <param name="Tilt">The factor on the fitted slope.</param>
/// <param name="Inflation">The factor on the fitted noise.</param>
/// <param name="Agility">The factor on the walk's speed.</param>
/// <param name="Memory">The factor on the walk's velocity correlation time.</param>
/// <param name="Particles">The size of the cloud.</param>
internal sealed record Tuning(double StepS, double Tilt, double Inflation, double Agility, double Memory, int Particles);

/// <summary>Makes the complete deployment for a walk, its fit and a tuning.</summary>
internal sealed class FieldDraft(PairedWalk walk, SensorFit fit)
{
    private readonly ConstantVelocitySpec _motion = MotionFit.Of(walk.TruthDuring(walk.Readings), walk.Area.Span);
    private readonly ConcurrentDictionary<double, SensorFit> _fits = new() { [1] = fit };

    /// <summary>Whether a steeper path loss is tried. Shadowing, whose errors persist, flattens the fitted slope.</summary>
    public bool MayTilt { get; } = walk.Recorded.Kind == SensorKind.Rss && fit.ErrorsPersist;

    public SensorFit FitFor(Tuning tuning) => _fits.GetOrAdd(tuning.Tilt, tilt => fit.WithSlope(fit.Slope * tilt));

    /// <summary>The motes cannot hold a movement of more than half the field in a step.</summary>
    public double SpeedMps(Tuning tuning) =>
        Rounding.ToThreeFigures(Math.Min(_motion.SpeedMps * tuning.Agility, 0.45 * walk.Area.Span / tuning.StepS));

    public Deployment For(Tuning tuning)
    {
        SensorFit tilted = FitFor(tuning);
        LeaderSpec gateway = Gateway();
        return new Deployment
        {
            Format = Deployment.CurrentFormat,
            Name = "calibrated",
            Source = $"the field fitted to {walk.Recorded.ReadingsSource}",
            Area = walk.Area,
            StepS = tuning.StepS,
            Target = new TargetSpec
            {
                HeightM = walk.TargetHeightM,
                Motion = new ConstantVelocitySpec(SpeedMps(tuning), Rounding.ToThreeFigures(_motion.MemoryS * tuning.Memory)),
            },
            Models = new Dictionary<string, SensorModelSpec>
            {
                [walk.Recorded.Kind == SensorKind.Rss ? "rss" : "range"] = tilted.Model() with { Inflation = tuning.Inflation },
            },
            Sensors = [.. walk.Recorded.Sensors.Select(sensor => sensor with { Gain = tilted.Gain(sensor.Id), Model = null })],
            Leaders = [gateway],
            Gateway = gateway.Id,
            Filter = new FilterSpec
            {
                Particles = tuning.Particles,
                ActiveSensors = Math.Min(walk.Recorded.Sensors.Count, DeploymentRules.MaxActiveSensors),
                LostAfterS = Math.Max(new FilterSpec().LostAfterS, Math.Ceiling(3 * walk.IntervalS)),
            },
            Radio = new RadioSpec { RangeM = Math.Max(new RadioSpec().RangeM, Math.Ceiling(walk.Area.Diagonal)) },
        };
    }

    private LeaderSpec Gateway()
    {
        string id = "gateway";
        for (int number = 2; walk.Recorded.Sensors.Any(sensor => sensor.Id == id); number++)
        {
            id = $"gateway-{number}";
        }

        (double x, double y) = walk.Area.At(0.5, 0.5);
        return new(id, Math.Round(x, 3), Math.Round(y, 3));
    }
}
