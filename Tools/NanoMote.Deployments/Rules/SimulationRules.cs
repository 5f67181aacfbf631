namespace NanoMote.Deployments;

/// <summary>
/// The checks on <c>simulation</c> and <c>faults</c> that involve several keys. The simulator checks the ids of the faults'
/// motes, since a layout may invent them.
/// </summary>
internal static class SimulationRules
{
    /// <summary>The most true targets at one time; scoring tries every way to pair them with tracks.</summary>
    private const int MaxTargets = 16;

    private static readonly Section _at = new("simulation");

    public static Fault? Check(Deployment deployment)
    {
        SimulationSpec world = deployment.Simulation;
        return (world.Targets is { } targets ? Targets(targets, deployment) : null)
            ?? new Section("faults").Each("partitions", deployment.Faults.Partitions, Partition)
            ?? world.Models?.FirstFault(model => Model(deployment, model.Key, model.Value))
            ?? TargetRules.Motion(_at.Member("motion"), world.Motion)
            ?? (world.MotionMixture != null && deployment.TrueMotion is not ConstantVelocitySpec
                ? _at.Fault("motion_mixture", "applies only to a constant-velocity target. Remove it, or change the motion.")
                : null)
            ?? _at.Within("target_enters_s", world.TargetEntersS, 0, (world.Steps - 1) * deployment.StepS)
            ?? _at.Within("target_leaves_s", world.TargetLeavesS, world.TargetEntersS + (2 * deployment.StepS));
    }

    private static Fault? Targets(IReadOnlyList<SimulatedTargetSpec> targets, Deployment deployment) =>
        targets.Count > MaxTargets ? _at.Fault("targets", $"there are {targets.Count}. List at most {MaxTargets}.")
        : deployment.Models.Keys.Any(name => deployment.TrueModel(name) is not RssSpec)
            ? _at.Fault("targets", "only signal strengths add up over several targets. Use rss models, or remove the list.")
        : _at.Each("targets", targets, (at, target) =>
            at.Within("leaves_s", target.LeavesS, target.EntersS + (2 * deployment.StepS))
            ?? Inside(at, "from", target.From, deployment.Area)
            ?? Inside(at, "to", target.To, deployment.Area));

    private static Fault? Inside(Section at, string key, PointSpec? point, Area area) =>
        point is null || area.Contains(point.X, point.Y)
            ? null
            : at.Fault(key, $"({Wording.Number(point.X)}, {Wording.Number(point.Y)}) is outside the area. "
                + "Move it, or enlarge the area.");

    private static Fault? Partition(Section at, PartitionSpec partition) => partition is { Motes: null or [], Area: null }
        ? at.Fault("motes", "names no mote. List those that are cut off, or give their area.")
        : null;

    private static Fault? Model(Deployment deployment, string name, SensorModelSpec model)
    {
        Section at = _at.Member("models").Member(name);
        return _at.OneOf("models", name, "model", [.. deployment.Models.Keys])
            ?? (deployment.Models[name].GetType() != model.GetType()
                ? at.Fault("kind", $"must be that of {KeyPath.Member("models", name)}, whose readings it gives.")
                : ModelRules.Check(at, model));
    }
}
