namespace NanoMote.Deployments;

/// <summary>The checks on <c>models</c>.</summary>
internal static class ModelRules
{
    public static Fault? Check(IReadOnlyDictionary<string, SensorModelSpec> models) =>
        models.Count is 0 or > DeploymentRules.MaxModels
            ? new Fault("models", $"must have from 1 to {DeploymentRules.MaxModels} sensor models, not {models.Count}.")
            : models.Select(model => Check(model.Key, model.Value)).FirstOrDefault(fault => fault is not null);

    private static Fault? Check(string name, SensorModelSpec model)
    {
        var at = new Section(KeyPath.Member("models", name));
        return MoteId.Problem(name) is { } problem
            ? new Fault("models", $"a model's name {problem}")
            : at.AtLeast("inflation", model.Inflation, 1) ?? Check(at, model);
    }

    private static Fault? Check(Section at, SensorModelSpec model) => model switch
    {
        RssSpec rss =>
            at.Finite("ref_power_dbm", rss.RefPowerDbm)
            ?? at.Positive("exponent", rss.Exponent)
            ?? at.Positive("sigma_db", rss.SigmaDb),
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
        _ => null,
    };

    private static Fault? Informative(Section at, BinarySpec binary) =>
        binary.FalseAlarm < binary.Detection
            ? null
            : at.Fault(
                "false_alarm",
                $"must be less than detection, which is {Wording.Number(binary.Detection)}, or a 1 says nothing of the target.",
                KeyPath.Member(at.Path, "detection"));
}
