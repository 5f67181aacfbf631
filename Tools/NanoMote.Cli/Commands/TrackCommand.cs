using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Reports;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class TrackCommand : ToolCommand
{
    private readonly FieldOptions _field;
    private readonly Option<string> _readings;
    private readonly Option<string?> _sensors;
    private readonly Option<string?> _truth;
    private readonly Option<int?> _seed;
    private readonly Option<string> _out;
    private readonly Option<bool> _noReport;
    private readonly Option<bool> _json;

    public TrackCommand(Terminal terminal)
        : base("track", "Feed recorded readings to simulated motes, and write their track.", terminal)
    {
        _field = new FieldOptions(this);
        _readings = Take(Flags.RequiredPath("--readings", "CSV", "time_s,sensor,value"));
        _sensors = Take(Flags.Text("--sensors", "CSV", "id,x,y and optionally z. Replaces the field's sensors."));
        _truth = Take(Flags.Text("--truth", "CSV", "time_s,x,y and optionally target. Only scores the track."));
        _seed = Take(Flags.Seed());
        _out = Take(Flags.RequiredPath("--out", "track.csv", "The file to write. A report and a map go beside it."));
        _noReport = Take(Flags.NoReport());
        _json = Take(Flags.Json());
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string readingsPath = parsed.GetRequiredValue(_readings);
        string? sensorsPath = parsed.GetValue(_sensors);
        string? truthPath = parsed.GetValue(_truth);
        string outPath = parsed.GetRequiredValue(_out);
        OutputFile.RefuseToOverwrite(outPath, _field.Source(parsed), readingsPath, sensorsPath, truthPath);

        Deployment deployment = _field.Load(parsed);
        deployment = sensorsPath is null ? deployment : SensorReplacement.Apply(deployment, sensorsPath);
        IReadOnlyList<Reading> readings = RecordedRun.ReadFor(deployment, readingsPath, out int skipped);
        IReadOnlyList<Truth> truths = truthPath is null ? [] : TruthCsv.ReadAll(truthPath);
        if (truths.Count != 0 && !truths.Any(truth => RecordedRun.ScoredTimes(readings, truth).Any()))
        {
            throw new InputException($"{truthPath}: its times, {truths.Min(truth => truth.StartS)} to "
                + $"{truths.Max(truth => truth.EndS)} s, share no whole second with the readings', {readings[0].TimeS} to "
                + $"{readings[^1].TimeS} s. Use one clock for both files.");
        }

        int seed = parsed.GetValue(_seed) ?? 1;
        using RecordedRun run = new(deployment, readings, readingsPath, seed);
        Task<CostReport>? cost = parsed.GetValue(_noReport)
            ? null
            : Task.Run(() => TrackReport.Measure(deployment, new(readings, readingsPath), seed, cancellation), cancellation);
        List<TrackPoint> track = run.Finish(cancellation);
        bool isFile = OutputFile.Write(outPath, writer => TrackCsv.Write(writer, track));

        // With several targets, a time that the truth leaves out is one with no target.
        SetScore? set = truths.Count > 1 || (truths.Count == 1 && SeveralPlan.IsChosen(deployment))
            ? SetScore.Of(track, truths, deployment, RecordedRun.Seconds(readings, readings[0].TimeS, readings[^1].TimeS))
            : null;
        TrackScore? score = set?.Paired
            ?? (truths is [Truth only]
                ? TrackScore.Of(track, only, deployment.Area, RecordedRun.ScoredTimes(readings, only))
                : null);
        Traffic traffic = run.Network.Air.Traffic;
        TrackSummary summary = new(
            deployment.Protocol, deployment.Filter.Particles, readings.Count, skipped, run.Steps, track.Count,
            (double)track.Count(point => point.Status == TrackPoint.Tracking) / Math.Max(track.Count, 1),
            set?.OspaM.Count ?? score?.ErrorsM.Count, score?.MseM2, score?.RmseM, score?.MedianM, score?.P95M, score?.Coverage,
            (double)traffic.LeaderBits / run.Steps, (double)traffic.AirBytes / run.Steps,
            set is null ? null : SetSummary.Of([set]));
        Warn(summary, readingsPath);
        IReadOnlyList<string> reports = [];
        if (cost is not null && isFile)
        {
            ReportedRun reported = new(
                run.Network.Plan.Field, track, truths, (double)traffic.Frames / run.Steps,
                summary.AirBytesPerStep, cost.GetAwaiter().GetResult().FirstRunMotes)
            {
                Score = score,
                Errors = set is not null ? ReportedRun.CurvesOf(set)
                    : score is null ? []
                    : [new("Error", [.. RecordedRun.ScoredTimes(readings, truths[0]).Zip(score.ErrorsM)])],
                Figures =
                [
                    ("Readings", $"{summary.Readings:N0}"), ("Rows with status tracking", $"{summary.TrackingShare:P1}"),
                    .. ReportedRun.FiguresOf(summary.Targets),
                ],
            };
            reports = TrackReport.Write(outPath, readingsPath, reported, Terminal);
        }

        if (parsed.GetValue(_json))
        {
            Terminal.Json(summary);
            return;
        }

        Terminal.Say(TextMap.Draw(run.Network.Plan.Field, track, truths));
        Terminal.Figures(
            $"{outPath}: {summary.Rows:N0} rows from {summary.Readings:N0} readings",
            ("Rows with status tracking", $"{summary.TrackingShare:P1}"),
            ("RMS / median / 95th percentile", score is null
                ? null
                : $"{score.RmseM:G3} / {score.MedianM:G3} / {score.P95M:G3} m"),
            ("Truth inside the 95 % ellipse", score is null ? null : $"{score.Coverage:P1}"),
            ("On the air", $"{summary.AirBytesPerStep:F0} bytes a step"));
        SetFigures.Show(Terminal, summary.Targets, deployment, "seconds");
        Terminal.SayWritten(reports);
    }

    private void Warn(TrackSummary summary, string readingsPath)
    {
        if (summary.SkippedReadings > 0)
        {
            Terminal.Warn($"{readingsPath}: {summary.SkippedReadings:N0} rows have no value and were left out.");
        }

        if (summary.TrackingShare < 0.5)
        {
            Terminal.Warn($"only {summary.TrackingShare:P0} of the rows are tracking. Check that the readings' unit and the "
                + "sensors' places match the field, or calibrate it again.");
        }
    }

    /// <summary>What <c>track --json</c> prints. The errors are there when the truth is.</summary>
    private sealed record TrackSummary(
        string Protocol, int Particles, int Readings, int SkippedReadings, int Steps, int Rows, double TrackingShare,
        int? ScoredSeconds, double? MseM2, double? RmseM, double? MedianM, double? P95M, double? EllipseCoverage,
        double LeaderBitsPerStep, double AirBytesPerStep, SetSummary? Targets);
}
