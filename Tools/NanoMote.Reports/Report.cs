using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.Reports;

/// <summary>What a report shows: one run, or the same run under several protocols.</summary>
/// <param name="Title">The field's name.</param>
/// <param name="Subtitle">Where the figures come from.</param>
/// <param name="Runs">At least one.</param>
internal sealed record Report(string Title, string Subtitle, IReadOnlyList<ReportedRun> Runs)
{
    /// <summary>Curves, in metres, that are drawn dashed beside the error over time.</summary>
    public IReadOnlyList<Curve> References { get; init; } = [];
}

/// <summary>One protocol's part of a report.</summary>
/// <param name="Field">The motes on the map.</param>
/// <param name="Track">Sorted by time. It may hold several targets.</param>
/// <param name="Truths">The true path of each target, as far as it is known.</param>
/// <param name="FramesPerStep">Sent by all motes together.</param>
/// <param name="AirBytesPerStep">The same, with framing.</param>
/// <param name="Motes">Each board's estimated duty and battery life.</param>
internal sealed record ReportedRun(
    Field Field, IReadOnlyList<TrackPoint> Track, IReadOnlyList<Truth> Truths, double FramesPerStep, double AirBytesPerStep,
    IReadOnlyList<MoteEnergy> Motes)
{
    public string Protocol => Field.Deployment.Protocol;

    /// <summary>Of all runs together; null without a truth.</summary>
    public TrackScore? Score { get; init; }

    /// <summary>The error over time, in one curve or in one for each target.</summary>
    public IReadOnlyList<Curve> Errors { get; init; } = [];

    /// <summary>Further rows for the table of figures.</summary>
    public IReadOnlyList<(string Label, string Value)> Figures { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The time for which all motes together send in a step.</summary>
    public double AirtimeMs => FramesPerStep == 0
        ? 0
        : FramesPerStep * Airtime.Us((int)Math.Round(AirBytesPerStep / FramesPerStep) - Airtime.FramingBytes) / 1000;

    /// <summary>
    /// The map is of the first run; the error at each time is the root mean square over all runs.
    /// Several targets' errors are the first run's.
    /// </summary>
    public static ReportedRun Of(Study study)
    {
        (SimulationSummary summary, RunRecord first, IReadOnlyList<MoteEnergy> motes) = study;
        return new(first.Field, first.Track, first.Truths, summary.FramesPerStep, summary.AirBytesPerStep, motes)
        {
            Score = TrackScore.Pool(study.Scores),
            Errors = first.Set is { } set
                ? CurvesOf(set)
                : [new("Error", [.. TimesS().Select((timeS, step) => (timeS, RootMeanSquare(step)))])],
            Figures =
            [
                ("Lost tracks", $"{summary.LostTracks} of {summary.Runs}"),
                ("Leader bits a step", $"{summary.LeaderBitsPerStep:N1}"),
                ("Leader instructions a step", $"{summary.LeaderIlPerStep:N0}"),
                .. FiguresOf(summary.Targets),
            ],
            Warnings = summary.Warnings ?? [],
        };

        IEnumerable<double> TimesS() => SimulatedRun.ScoredTimes(first.Field.Deployment, first.Truth);

        double RootMeanSquare(int step) => Math.Sqrt(study.Scores.Average(score => score.ErrorsM[step] * score.ErrorsM[step]));
    }

    /// <summary>The motes' duty comes from a metered run.</summary>
    public static ReportedRun Of(TrackedRecording run, IReadOnlyList<MoteEnergy> motes) =>
        new(run.Field, run.Track, run.Truths, run.PerStep(run.Traffic.Frames), run.PerStep(run.Traffic.AirBytes), motes)
        {
            Score = run.Score,
            Errors = run.Set is { } set ? CurvesOf(set)
                : run.Score is null ? []
                : [new("Error", [.. RecordedRun.ScoredTimes(run.Recording.Readings, run.Truths[0]).Zip(run.Score.ErrorsM)])],
            Figures =
            [
                ("Readings", $"{run.Recording.Readings.Count:N0}"),
                ("Rows with status tracking", $"{run.TrackingShare:P1}"),
                .. FiguresOf(run.Targets),
            ],
        };

    private static Curve[] CurvesOf(SetScore set) =>
        [.. set.Errors.Select((errors, i) => new Curve($"Target {i + 1}", errors)).Where(curve => curve.Points.Count != 0)];

    private static (string Label, string Value)[] FiguresOf(SetSummary? set) => set is null
        ? []
        : [("OSPA distance", $"{set.OspaM:G3} m"), ("Times with the right number of targets", $"{set.RightCountShare:P1}")];
}

/// <summary>A named series, sorted by time.</summary>
internal sealed record Curve(string Name, IReadOnlyList<(double TimeS, double Value)> Points);
