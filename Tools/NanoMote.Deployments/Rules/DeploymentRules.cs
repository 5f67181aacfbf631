namespace NanoMote.Deployments;

/// <summary>The range and consistency checks on a deployment. A new key's check is one line in its section's chain.</summary>
internal static class DeploymentRules
{
    public const double MinStepS = 0.02;
    public const double MaxStepS = 3600;
    public const int MinParticles = 8;
    public const int MaxParticles = 4096;
    public const int MaxActiveSensors = 32;
    public const int MaxSteps = 10_000_000;
    public const int MaxModels = 16;
    public const int MaxMotes = 60_000;

    /// <summary>Throws an <see cref="InputException"/> that names the first key to break a rule.</summary>
    public static void Check(Deployment deployment)
    {
        if (FirstFault(deployment) is { } fault)
        {
            throw fault.In(deployment);
        }
    }

    public static Fault? FirstFault(Deployment deployment) =>
        Check(new Section(""), deployment)
        ?? Check(new Section("area"), deployment.Area)
        ?? TargetRules.Check(deployment.Target, deployment.Area)
        ?? ModelRules.Check(deployment.Models)
        ?? MoteRules.Check(deployment)
        ?? Check(new Section("filter"), deployment.Filter)
        ?? ProtocolRules.Check(new Section("exchange"), deployment.Exchange)
        ?? ProtocolRules.Check(new Section("mixture"), deployment.Mixture)
        ?? ProtocolRules.Check(new Section("binary"), deployment.Binary)
        ?? ProtocolRules.Check(new Section("fusion"), deployment.Fusion)
        ?? SeveralRules.Check(deployment)
        ?? Check(new Section("radio"), deployment.Radio)
        ?? Check(new Section("monitor"), deployment.Monitor)
        ?? HardwareRules.Check(new Section("hardware"), deployment.Hardware, deployment)
        ?? LocalizationRules.Check(deployment.Localization)
        ?? FaultRules.Check(new Section("faults"), deployment.Faults)
        ?? WorldRules.Check(deployment)
        ?? Check(new Section("simulation"), deployment.Simulation, deployment.StepS);

    /// <summary>Why this program cannot read a format, with the cure; null when it can.</summary>
    public static string? FormatProblem(int format) => format switch
    {
        > Deployment.CurrentFormat =>
            $"format {format} is newer than this program, which reads format {Deployment.CurrentFormat}. Update nanomote.",
        < 1 => $"there is no format {format}. Use {Deployment.CurrentFormat}.",
        _ => null,
    };

    private static Fault? Check(Section top, Deployment deployment) =>
        (FormatProblem(deployment.Format) is { } problem ? top.Fault("format", problem) : null)
        ?? Name(top, deployment.Name)
        ?? top.Within("step_s", deployment.StepS, MinStepS, MaxStepS)
        ?? WholeMilliseconds(top, "step_s", deployment.StepS)
        ?? top.Within("cluster_capacity", deployment.ClusterCapacity, 1, MaxMotes)
        ?? top.Within("battery_mah", deployment.BatteryMah, 1, 1e9)
        ?? top.Within("microseconds_per_instruction", deployment.MicrosecondsPerInstruction, 0.001, 1000)
        ?? deployment.HeapBytesByTarget
            ?.Select(heap => new Section("heap_bytes_by_target").Within(heap.Key, heap.Value, 1024, 1 << 30))
            .FirstOrDefault(fault => fault is not null)
        ?? top.OneOf("board", deployment.Board, "board", BoardProfile.Names);

    private static Fault? Check(Section at, Area area) =>
        at.Coordinate("min_x", area.MinX)
        ?? at.Coordinate("min_y", area.MinY)
        ?? at.Coordinate("max_x", area.MaxX)
        ?? at.Coordinate("max_y", area.MaxY)
        ?? Extent(at, "x", area.MinX, area.MaxX)
        ?? Extent(at, "y", area.MinY, area.MaxY);

    private static Fault? Check(Section at, FilterSpec filter) =>
        at.Within("particles", filter.Particles, MinParticles, MaxParticles)
        ?? at.Within("active_sensors", filter.ActiveSensors, 1, MaxActiveSensors)
        ?? at.Chance("forgetting", filter.Forgetting)
        ?? at.Within("cost_exponent", filter.CostExponent, 1, 2)
        ?? at.Positive("lost_after_s", filter.LostAfterS)
        ?? at.Within("watch_every_s", filter.WatchEveryS, 0, MaxStepS);

    private static Fault? Check(Section at, RadioSpec radio) =>
        at.Positive("range_m", radio.RangeM)
        ?? at.Chance("loss", radio.Loss)
        ?? at.Within("delay_s", radio.DelayS, 0, MaxStepS);

    private static Fault? Check(Section at, MonitorSpec monitor) =>
        at.Within("health_every_s", monitor.HealthEveryS, 0, 86_400)
        ?? at.Within("checkpoint_every_s", monitor.CheckpointEveryS, 0, 86_400);

    private static Fault? Check(Section at, SimulationSpec simulation, double stepS) =>
        at.Within("steps", simulation.Steps, 1, MaxSteps)
        ?? at.Within("target_enters_s", simulation.TargetEntersS, 0, (simulation.Steps - 1) * stepS)
        ?? at.AtLeast("target_leaves_s", simulation.TargetLeavesS, simulation.TargetEntersS + (2 * stepS))
        ?? at.Positive("lost_mse_m2", simulation.LostMseM2)
        ?? at.Chance("outliers", simulation.Outliers);

    private static Fault? Name(Section top, string name) =>
        string.IsNullOrWhiteSpace(name) || name.Length > 255 || name.Any(char.IsControl)
            ? top.Fault("name", $"must be 1 to 255 printable characters, not {Wording.Quote(name)}.")
            : null;

    private static Fault? Extent(Section at, string axis, double min, double max) =>
        max > min
            ? null
            : at.Fault(
                $"max_{axis}",
                $"must be more than min_{axis}, which is {Wording.Number(min)}, not {Wording.Number(max)}.",
                $"area.min_{axis}");

    private static Fault? WholeMilliseconds(Section at, string key, double seconds)
    {
        double rounded = Math.Round(seconds, 3);
        return Math.Abs(seconds - rounded) < 1e-9
            ? null
            : at.Fault(key, $"{Wording.Number(seconds)} is not a whole number of milliseconds. Use {Wording.Number(rounded)}.");
    }
}
