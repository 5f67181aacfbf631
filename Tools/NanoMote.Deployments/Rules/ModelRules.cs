namespace NanoMote.Deployments;

/// <summary>The checks on <c>models</c>. The bounds keep decibels and gains within the motes' fixed point.</summary>
internal static class ModelRules
{
    public static Fault? Check(IReadOnlyDictionary<string, SensorModelSpec> models) =>
        models.Count is 0 or > DeploymentRules.MaxModels
            ? new Fault("models", $"must have from 1 to {DeploymentRules.MaxModels} sensor models, not {models.Count}.")
            : models.FirstFault(model => Check(model.Key, model.Value));

    /// <summary>Checks a sensor's gain, whose unit depends on its model.</summary>
    public static Fault? Gain(Section at, double gain, SensorModelSpec model) =>
        at.Within("gain", gain, -GainLimits(model).Gain, GainLimits(model).Gain);

    private static Fault? Check(string name, SensorModelSpec model)
    {
        // The range of inflation is not on its property, since simulation.models ignores the key and takes any value.
        var at = new Section(KeyPath.Member("models", name));
        return MoteId.Problem(name) is { } problem
            ? new Fault("models", $"a model's name {problem}")
            : at.Within("inflation", model.Inflation, 1, 1000) ?? Check(at, model);
    }

    public static Fault? Check(Section at, SensorModelSpec model) =>
        at.Within("gain_sigma", model.GainSigma, 0, GainLimits(model).Sigma)
        ?? (model is BinarySpec binary ? Informative(at, binary) : null);

    /// <summary>The largest gain and the largest <c>gain_sigma</c>: in decibels, in radians, or else as for a length.</summary>
    private static (double Gain, double Sigma) GainLimits(SensorModelSpec model) => model switch
    {
        RssSpec => (1000, 16),
        AmplitudeSpec => (48, 16),
        BearingSpec => (Section.TurnRad, 1),
        _ => (Section.MaxCoordinateM, Section.MaxCoordinateM),
    };

    private static Fault? Informative(Section at, BinarySpec binary) =>
        binary.FalseAlarm < binary.Detection
            ? null
            : at.Fault(
                "false_alarm",
                $"must be less than detection, which is {Wording.Number(binary.Detection)}, or a 1 says nothing of the target.",
                KeyPath.Member(at.Path, "detection"));
}
