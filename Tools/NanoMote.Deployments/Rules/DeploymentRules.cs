namespace NanoMote.Deployments;

/// <summary>
/// Checks a deployment: first each key against the <see cref="AllowedAttribute"/> on its property, and then the rules that no
/// attribute can state, such as those between keys.
/// </summary>
internal static class DeploymentRules
{
    public const double MinStepS = 0.02;
    public const double MaxStepS = 3600;
    public const int MinParticles = 8;
    public const int MaxParticles = 4096;
    public const int MaxActiveSensors = 32;
    public const int MaxSteps = 10_000_000;
    public const double MaxTimeS = MaxSteps * MaxStepS;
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
        (FormatProblem(deployment.Format) is { } problem ? new Fault("format", problem) : null)
        ?? DeclaredKey.FirstFault(new Section(""), deployment)
        ?? Check(new Section(""), deployment)
        ?? Check(new Section("area"), deployment.Area)
        ?? TargetRules.Check(deployment.Target, deployment.Area)
        ?? ModelRules.Check(deployment.Models)
        ?? MoteRules.Check(deployment)
        ?? HardwareRules.Check(new Section("hardware"), deployment.Hardware, deployment)
        ?? LocalizationRules.Check(deployment.Localization)
        ?? SimulationRules.Check(deployment);

    /// <summary>Why this program cannot read a format, with the cure; null when it can.</summary>
    public static string? FormatProblem(int format) => format switch
    {
        > Deployment.CurrentFormat =>
            $"format {format} is newer than this program, which reads format {Deployment.CurrentFormat}. Update nanomote.",
        < 1 => $"there is no format {format}. Use {Deployment.CurrentFormat}.",
        _ => null,
    };

    private static Fault? Check(Section top, Deployment deployment) =>
        Name(top, deployment.Name)
        ?? WholeMilliseconds(top, "step_s", deployment.StepS)
        ?? top.OneOf("board", deployment.Board, "board", BoardProfile.Names);

    private static Fault? Check(Section at, Area area) =>
        at.Coordinate("min_x", area.MinX)
        ?? at.Coordinate("min_y", area.MinY)
        ?? at.Coordinate("max_x", area.MaxX)
        ?? at.Coordinate("max_y", area.MaxY)
        ?? Extent(at, "x", area.MinX, area.MaxX)
        ?? Extent(at, "y", area.MinY, area.MaxY);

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
