using NanoMote.Deployments;
using NanoMote.Reports;
using NanoMote.Simulation;

namespace NanoMote.Cli;

/// <summary>The page and the map that <c>track</c> writes beside its CSV file.</summary>
internal static class TrackReport
{
    private const int MaxMeteredSteps = 120;

    /// <summary>Runs the start of a recording under the meter, for the motes' duty and battery life.</summary>
    public static CostReport Measure(Deployment deployment, Recording recording, int seed, CancellationToken cancellation) =>
        CostAnalysis.Measure(deployment, recording.First(MaxMeteredSteps * deployment.StepS), 1, seed, null, cancellation);

    /// <summary>Gives the paths that were written.</summary>
    public static IReadOnlyList<string> Write(string trackPath, TrackedRecording tracked, CostReport cost, Terminal terminal)
    {
        ReportedRun run = ReportedRun.Of(tracked, cost.FirstRunMotes);
        Deployment field = run.Field.Deployment;
        string subtitle = $"The readings of {Path.GetFileName(tracked.Recording.Source)}, fed to simulated motes"
            + Titles.Particles(" with ", field)
            + $". Each mote's airtime and battery life are from the first {MaxMeteredSteps} steps.";
        ReportFiles files = new(terminal.Warn);
        files.WritePage(Path.ChangeExtension(trackPath, "html"), new(field.Name, subtitle, [run]));
        files.WriteMap(Path.ChangeExtension(trackPath, "svg"), run);
        return files.Written;
    }
}
