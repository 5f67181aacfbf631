using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.MultiTarget;

namespace NanoMote.Planning;

/// <summary>Puts the settings of the filter <c>several</c> into the motes' units.</summary>
internal static class SeveralPlan
{
    public const string Filter = "several";

    /// <summary>A power's natural logarithm for each dB.</summary>
    public static readonly double NatsPerDb = Math.Log(10) / 10;

    private const int MinSensors = 4;

    public static bool IsChosen(Deployment deployment) => deployment.Filter.Kind == Filter;

    public static MultiTargetExtension Extension(NetworkPlan plan) =>
        new() { Config = plan.Settings.Fill(ConfigOf(plan.Field, plan.Scale)) };

    /// <summary>
    /// The damped velocity nearest to the motion model: a component's deviation, and the part that a step keeps.
    /// </summary>
    public static (double SpeedMps, double Keep) Motion(Deployment deployment) => deployment.Target.Motion switch
    {
        ConstantVelocitySpec motion => (motion.SpeedMps / Math.Sqrt(2), Math.Exp(-deployment.StepS / motion.MemoryS)),
        TurnsSpec motion => (
            motion.SpeedMps / Math.Sqrt(2), Math.Exp(-(Math.Pow(motion.TurnRad, 2) + Math.Pow(motion.HeadingSigmaRad, 2)) / 2)),
        RandomWalkSpec motion => (motion.MaxSpeedMps / Math.Sqrt(2), 0),
        _ => throw new UnreachableException(),
    };

    private static MultiTargetConfig ConfigOf(Field field, FieldScale scale)
    {
        Deployment deployment = field.Deployment;
        SeveralSpec several = deployment.Several;
        if (deployment.Models.Values.ToArray() is not [RssSpec rss])
        {
            throw scale.Refusal("filter.kind", $"the filter \"{Filter}\" adds up signal strengths, so it needs one model, of "
                + "kind \"rss\". Give sensors that differ a gain, or use the filter \"standard\".");
        }

        if (Math.Min(deployment.Filter.ActiveSensors, field.Sensors.Count) < MinSensors * several.Most)
        {
            throw scale.Refusal("several.most", $"{several.Most} targets need {MinSensors * several.Most} readings a step. "
                + "Lower it, or raise filter.active_sensors and have that many sensors.");
        }

        int nearField = SensorPlan.NearField(scale);
        double nearDbm = rss.Expected(nearField * scale.UnitM, 0);
        if (several.FloorDbm >= nearDbm)
        {
            throw scale.Refusal("several.floor_dbm", $"{several.FloorDbm} dBm would drown a target that touches the sensor, "
                + $"which gives {nearDbm:0.#} dBm. Give what a sensor reads in an empty field.");
        }

        (double speedMps, double keep) = Motion(deployment);
        return new()
        {
            NearField = nearField,
            NearPower = (int)Math.Round(nearDbm * 256),
            ExponentQ12 = (int)Math.Round(rss.Exponent * (1 << 12)),
            NoiseQ16 = Nats(Math.Min(rss.SigmaDb * rss.Inflation, 100), 16),
            FloorQ16 = several.FloorDbm is { } floorDbm
                ? Math.Max(Nats(floorDbm - nearDbm, 16), MultiTargetConfig.NoFloorQ16)
                : MultiTargetConfig.NoFloorQ16,
            PowerSpreadQ20 = Nats(several.PowerSigmaDb, 20),
            PowerDriftQ20 = Nats(Math.Min(several.PowerDriftDb * Math.Sqrt(deployment.StepS), 10), 20),
            Speed = Math.Clamp(scale.Length(speedMps * deployment.StepS), Units.Finest, Units.Fastest),
            KeepQ16 = (int)Math.Round(keep * (1 << 16)),
        };
    }

    private static int Nats(double decibels, int shift) => (int)Math.Round(decibels * NatsPerDb * (1 << shift));
}
