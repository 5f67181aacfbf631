namespace NanoMote.Deployments;

/// <summary>The checks on <c>several</c> and <c>simulation.targets</c>.</summary>
internal static class SeveralRules
{
    public const int MaxTracked = 4;

    /// <summary>The most true targets at one time; scoring tries every way to pair them with tracks.</summary>
    public const int MaxSimulated = 16;

    public static Fault? Check(Deployment deployment) =>
        Check(new Section("several"), deployment.Several)
        ?? new Section("simulation").Positive("ospa_cutoff_m", deployment.Simulation.OspaCutoffM)
        ?? (deployment.Simulation.Targets is { } targets ? Check(new Section("simulation"), targets, deployment) : null);

    private static Fault? Check(Section at, SeveralSpec several) =>
        at.Within("most", several.Most, 1, MaxTracked)
        ?? at.Within("power_sigma_db", several.PowerSigmaDb, 0, 30)
        ?? at.Within("power_drift_db", several.PowerDriftDb, 0, 10)
        ?? at.Within("floor_dbm", several.FloorDbm, -300, 300);

    private static Fault? Check(Section at, IReadOnlyList<SimulatedTargetSpec> targets, Deployment deployment) =>
        targets.Count > MaxSimulated ? at.Fault("targets", $"there are {targets.Count}. List at most {MaxSimulated}.")
        : deployment.Models.Keys.Any(name => deployment.TrueModel(name) is not RssSpec)
            ? at.Fault("targets", "only signal strengths add up over several targets. Use rss models, or remove the list.")
        : at.Each("targets", targets, (item, target) => Check(item, target, deployment));

    private static Fault? Check(Section at, SimulatedTargetSpec target, Deployment deployment) =>
        at.AtLeast("enters_s", target.EntersS, 0)
        ?? at.AtLeast("leaves_s", target.LeavesS, target.EntersS + (2 * deployment.StepS))
        ?? at.Within("power_db", target.PowerDb, -60, 60)
        ?? Inside(at, "from", target.From, deployment.Area)
        ?? Inside(at, "to", target.To, deployment.Area);

    private static Fault? Inside(Section at, string key, PlaceSpec? place, Area area) =>
        place is null || area.Contains(place.X, place.Y)
            ? null
            : at.Fault(key, $"({Wording.Number(place.X)}, {Wording.Number(place.Y)}) is outside the area. "
                + "Move it, or enlarge the area.");
}
