using System.Diagnostics;

namespace NanoMote.Deployments;

/// <summary>The checks on <c>models</c>. The bounds keep decibels and gains within the motes' fixed point.</summary>
internal static class ModelRules
{
    public static Fault? Check(IReadOnlyDictionary<string, SensorModelSpec> models) =>
        models.Count is 0 or > DeploymentRules.MaxModels
            ? new Fault("models", $"must have from 1 to {DeploymentRules.MaxModels} sensor models, not {models.Count}.")
            : models.Select(model => Check(model.Key, model.Value)).FirstOrDefault(fault => fault is not null);

    /// <summary>Checks a sensor's gain, whose unit depends on its model.</summary>
    public static Fault? Gain(Section at, double gain, SensorModelSpec model) =>
        at.Within("gain", gain, -GainLimits(model).Gain, GainLimits(model).Gain);

    private static Fault? Check(string name, SensorModelSpec model)
    {
        var at = new Section(KeyPath.Member("models", name));
        return MoteId.Problem(name) is { } problem
            ? new Fault("models", $"a model's name {problem}")
            : at.Within("inflation", model.Inflation, 1, 1000) ?? Check(at, model);
    }

    public static Fault? Check(Section at, SensorModelSpec model) =>
        at.Positive("gain_sigma", model.GainSigma)
        ?? at.Within("gain_sigma", model.GainSigma, 0, GainLimits(model).Sigma)
        ?? CheckKind(at, model);

    /// <summary>The largest gain and the largest <c>gain_sigma</c>: in decibels, in radians, or else as for a length.</summary>
    private static (double Gain, double Sigma) GainLimits(SensorModelSpec model) => model switch
    {
        RssSpec => (1000, 16),
        AmplitudeSpec => (48, 16),
        BearingSpec => (Section.TurnRad, 1),
        _ => (Section.MaxCoordinateM, Section.MaxCoordinateM),
    };

    private static Fault? CheckKind(Section at, SensorModelSpec model) => model switch
    {
        RssSpec rss =>
            at.Within("ref_power_dbm", rss.RefPowerDbm, -1000, 1000)
            ?? at.Within("exponent", rss.Exponent, 0.01, 100)
            ?? at.Within("sigma_db", rss.SigmaDb, 0.02, 100),
        AmplitudeSpec amplitude =>
            at.Positive("amplitude", amplitude.Amplitude)
            ?? at.Positive("noise", amplitude.Noise),
        RangeSpec range =>
            at.Positive("sigma_m", range.SigmaM)
            ?? at.Within("proportional", range.Proportional, 0, 1)
            ?? at.Positive("scale", range.Scale)
            ?? at.Positive("max_range_m", range.MaxRangeM),
        BinarySpec binary =>
            at.Positive("radius_m", binary.RadiusM)
            ?? at.Positive("edge_m", binary.EdgeM)
            ?? at.Chance("detection", binary.Detection)
            ?? at.Chance("false_alarm", binary.FalseAlarm)
            ?? Informative(at, binary),
        BearingSpec bearing => at.Within("sigma_rad", bearing.SigmaRad, 0.002, 1.5),
        SpeedSpec speed => at.Positive("sigma_mps", speed.SigmaMps),
        PositionSpec position => at.Positive("sigma_m", position.SigmaM) ?? at.Direction("axis_rad", position.AxisRad),
        _ => throw new UnreachableException($"No checks for the model {model}."),
    };

    private static Fault? Informative(Section at, BinarySpec binary) =>
        binary.FalseAlarm < binary.Detection
            ? null
            : at.Fault(
                "false_alarm",
                $"must be less than detection, which is {Wording.Number(binary.Detection)}, or a 1 says nothing of the target.",
                KeyPath.Member(at.Path, "detection"));
}
