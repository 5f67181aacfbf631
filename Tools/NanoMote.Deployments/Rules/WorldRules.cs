namespace NanoMote.Deployments;

/// <summary>The checks on the keys of <c>simulation</c> that make the world differ from what the motes are told.</summary>
internal static class WorldRules
{
    public static Fault? Check(Deployment deployment)
    {
        SimulationSpec world = deployment.Simulation;
        Section at = new("simulation");
        return world.Models?.Select(model => Check(deployment, model.Key, model.Value)).FirstOrDefault(fault => fault is not null)
            ?? (world.Motion is { } motion ? TargetRules.Check(new Section("simulation.motion"), motion) : null)
            ?? Check(new Section("simulation.reading_mixture"), world.ReadingMixture)
            ?? Check(new Section("simulation.motion_mixture"), world.MotionMixture)
            ?? (world.MotionMixture != null && deployment.TrueMotion is not ConstantVelocitySpec
                ? at.Fault("motion_mixture", "applies only to a constant-velocity target. Remove it, or change the motion.")
                : null);
    }

    private static Fault? Check(Deployment deployment, string name, SensorModelSpec model)
    {
        Section at = new(KeyPath.Member("simulation.models", name));
        return new Section("simulation").OneOf("models", name, "model", [.. deployment.Models.Keys])
            ?? (deployment.Models[name].GetType() != model.GetType()
                ? at.Fault("kind", $"must be that of {KeyPath.Member("models", name)}, whose readings it gives.")
                : ModelRules.Check(at, model));
    }

    private static Fault? Check(Section at, NoiseMixture? mixture) =>
        mixture is null ? null : at.Chance("share", mixture.Share) ?? at.Within("factor", mixture.Factor, 0, 1000);
}
