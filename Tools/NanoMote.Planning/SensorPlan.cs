using System.Diagnostics;
using NanoMote.Deployments;
using NanoMote.Estimation;
using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.Planning;

/// <summary>One sensor model in the motes' units.</summary>
/// <param name="Model">What a leader is told.</param>
/// <param name="CountsPerUnit">The sensor port's value for a reading of 1 m, 1 dBm or whatever its unit is.</param>
/// <param name="Gain">Converts a sensor's gain.</param>
/// <param name="Quantum">The multiple in which values go on the air: a small part of the noise.</param>
/// <param name="OutlierLimit">How far two good readings of one step may differ.</param>
/// <param name="Near">The values that a target within a reach gives to a sensor of some gain.</param>
internal sealed record SensorPlan(
    SensorModelConfig Model, double CountsPerUnit, Func<double, int> Gain, int Quantum, int OutlierLimit,
    Func<double, double, (double Min, double Max)> Near)
{
    // Rounding to this part of the noise adds 1 / (12 * 16 * 16), or 0.03 %, to its variance.
    private const int QuantaPerSigma = 16;

    // Two good readings differ by 1.4 standard deviations at random, so this is 3.5 times that.
    private const int OutlierSigmas = 5;

    /// <summary>What 1 of gain, in the file's unit, is in <see cref="AlternativeFilters.FilterSetup.GainSpreads"/>.</summary>
    public double GainUnit { get; private init; } = CountsPerUnit;

    public static SensorPlan For(string name, SensorModelSpec spec, FieldScale scale)
    {
        string key = $"models.{name}";
        SensorPlan plan = spec switch
        {
            RangeSpec range => ForRange(range, key, scale),
            RssSpec rss => ForRss(rss, scale),
            AmplitudeSpec amplitude => ForAmplitude(amplitude, key, scale),
            BinarySpec binary => ForBinary(binary, key, scale),
            BearingSpec bearing =>
                ForState(ModelKind.Bearing, Trig.Turn / Math.Tau, MotionPlan.Angle(bearing.SigmaRad)),
            SpeedSpec speed => ForState(
                ModelKind.Speed, scale.StepS / scale.UnitM,
                scale.Resolved(speed.SigmaMps * scale.StepS, $"{key}.sigma_mps", "a step's noise")),
            PositionSpec position => ForState(
                ModelKind.Position, 1 / scale.UnitM, scale.Resolved(position.SigmaM, $"{key}.sigma_m", "a noise"),
                MotionPlan.Angle(position.AxisRad)),
            _ => throw new UnreachableException(),
        };
        (plan.Model.Quantum, plan.Model.TrustQ12) = (plan.Quantum, Math.Max(1, (int)Math.Round(4096 / spec.Inflation)));
        return plan;
    }

    /// <summary>A reading as the sensor port gives it. An absurd one stays absurd, within what an integer holds.</summary>
    public int Counts(double reading) =>
        (int)Math.Round(Math.Clamp(reading * CountsPerUnit, -Units.ReadingLimit, Units.ReadingLimit));

    private static SensorPlan ForRange(RangeSpec spec, string key, FieldScale scale)
    {
        // With proportional noise the additive part may be nil, so the noise is judged at a short distance.
        int noise = scale.Resolved(spec.Sigma(scale.SpanM / 100), $"{key}.sigma_m", "a noise");
        if (spec.Scale is < 0.25 or > 4)
        {
            throw scale.Refusal(
                $"{key}.scale", "the motes' fixed point needs one from 0.25 to 4. Check that the readings are in metres.");
        }

        return new(
            new()
            {
                Kind = ModelKind.Range,
                ScaleQ20 = (int)Math.Round(spec.Scale * (1 << 20)),
                Noise = Math.Max(scale.Length(spec.SigmaM), Units.Finest),
                ProportionalQ16 = (int)Math.Round(spec.Proportional * (1 << 16)),
            },
            1 / scale.UnitM, scale.Length, noise / QuantaPerSigma, OutlierSigmas * scale.Length(spec.Sigma(scale.SpanM / 4)),
            (reachM, gain) => (double.NegativeInfinity, spec.Expected(reachM, gain) + spec.Sigma(reachM)));
    }

    private static SensorPlan ForRss(RssSpec spec, FieldScale scale)
    {
        const int PerDb = 256;
        int nearField = NearField(scale);
        int noise = (int)Math.Round(spec.SigmaDb * PerDb);
        return new(
            new()
            {
                Kind = ModelKind.Rss,
                NearField = nearField,
                NearPower = (int)Math.Round(spec.Expected(nearField * scale.UnitM, 0) * PerDb),
                LossPerNatQ8 = (int)Math.Round(10 * spec.Exponent / Math.Log(10) * PerDb * 256),
                Noise = noise,
            },
            PerDb, gain => (int)Math.Round(gain * PerDb), Math.Max(1, noise / QuantaPerSigma), OutlierSigmas * noise,
            (reachM, gain) => (spec.Expected(reachM, gain) - spec.SigmaDb, double.PositiveInfinity));
    }

    private static SensorPlan ForAmplitude(AmplitudeSpec spec, string key, FieldScale scale)
    {
        const int PerSigma = 256;
        double strength = spec.Amplitude / spec.Noise * PerSigma / scale.UnitM;
        if (strength > AmplitudeSensor.MaxStrength)
        {
            throw scale.Refusal($"{key}.noise", $"{spec.Noise} beside an amplitude of {spec.Amplitude} would overflow the motes' "
                + $"fixed point. Raise it to {spec.Noise * strength / AmplitudeSensor.MaxStrength * 1.01:G3}.");
        }

        // Below four standard deviations, noise alone would wake the network.
        return new(
            new() { Kind = ModelKind.Amplitude, NearField = NearField(scale), Strength = (long)strength },
            PerSigma / spec.Noise, gain => (int)Math.Clamp(Math.Round(4096 * Math.Pow(10, gain / 20)), 1, 1 << 20),
            PerSigma / QuantaPerSigma, OutlierSigmas * PerSigma,
            (reachM, gain) => (Math.Max(spec.Expected(reachM, gain) - spec.Noise, 4 * spec.Noise), double.PositiveInfinity))
        {
            GainUnit = Math.Log(10) / 20 * (1 << 16),
        };
    }

    private static SensorPlan ForBinary(BinarySpec spec, string key, FieldScale scale)
    {
        scale.Resolved(Math.Min(spec.RadiusM, scale.SpanM / 4), $"{key}.radius_m", "a radius");
        return new(
            new()
            {
                Kind = ModelKind.Binary,
                Radius = scale.Length(spec.RadiusM),
                Edge = Math.Max(scale.Length(spec.EdgeM), Units.Finest),
                DetectionQ16 = Chance(spec.Detection),
                FalseAlarmQ16 = Chance(spec.FalseAlarm),
            },
            1, scale.Length, 1, 0, (_, _) => (1, double.PositiveInfinity))
        {
            GainUnit = 1 / scale.UnitM,
        };

        // No reading is taken as certain, or one slip of a sensor would wipe out the cloud.
        static int Chance(double chance) => (int)Math.Round(Math.Clamp(chance, 0.001, 0.999) * (1 << 16));
    }

    /// <summary>No value tells such a sensor that the target is near, so it reports all or, with no reach, none.</summary>
    private static SensorPlan ForState(ModelKind kind, double countsPerUnit, int noise, int axis = 0) => new(
        new() { Kind = kind, Noise = noise, Axis = axis }, countsPerUnit,
        gain => (int)Math.Round(Math.Clamp(gain * countsPerUnit, -SensorModel.Far, SensorModel.Far)), noise / QuantaPerSigma,
        OutlierSigmas * noise,
        (reachM, _) => reachM == 0 ? (double.MaxValue, double.MinValue) : (double.MinValue, double.MaxValue));

    public static int NearField(FieldScale scale) => Math.Max(scale.Length(AnalogSpec.NearFieldM), Units.Finest);
}
