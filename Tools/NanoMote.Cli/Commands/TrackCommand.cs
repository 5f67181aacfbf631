using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class TrackCommand : ToolCommand
{
    private readonly FieldOptions _field;
    private readonly Option<string> _readings = Flags.RequiredPath("--readings", "CSV", "time_s,sensor,value");

    private readonly Option<string?> _sensors =
        Flags.Text("--sensors", "CSV", "id,x,y and optionally z. Replaces the field's sensors.");

    private readonly Option<string?> _truth =
        Flags.Text("--truth", "CSV", "time_s,x,y and optionally target. Only scores the track.");

    private readonly Option<string> _out =
        Flags.RequiredPath("--out", "track.csv", "The file to write. A report and a map go beside it.");

    private readonly Option<bool> _noReport = Flags.NoReport();

    public TrackCommand(Terminal terminal)
        : base("track", "Feed recorded readings to simulated motes, and write their track.", terminal)
    {
        _field = new FieldOptions(this);
        this.AddAll(_readings, _sensors, _truth, SeedOption, _out, _noReport, JsonOption);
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
        IReadOnlyList<Truth> truths = truthPath is null ? [] : ReadTruths(truthPath, readings);
        int seed = SeedOf(parsed);
        using RecordedRun run = new(deployment, readings, readingsPath, seed);
        Task<CostReport>? cost = parsed.GetValue(_noReport)
            ? null
            : Task.Run(() => TrackReport.Measure(deployment, run.Recording, seed, cancellation), cancellation);
        TrackedRecording tracked = new(run, Terminal.Work("Tracking", 0, _ => run.Finish(cancellation), cancellation), truths);
        bool isFile = OutputFile.Write(outPath, writer => TrackCsv.Write(writer, tracked.Track));

        TrackSummary summary = Summarise(tracked, skipped);
        Warn(summary, readingsPath);
        IReadOnlyList<string> reports =
            cost is not null && isFile ? TrackReport.Write(outPath, tracked, cost.GetAwaiter().GetResult(), Terminal) : [];
        if (parsed.GetValue(JsonOption))
        {
            Terminal.Json(summary);
        }
        else
        {
            Show(tracked, summary, outPath);
            Terminal.SayWritten(reports);
        }
    }

    private static IReadOnlyList<Truth> ReadTruths(string path, IReadOnlyList<Reading> readings)
    {
        IReadOnlyList<Truth> truths = TruthCsv.ReadAll(path);
        return truths.Any(truth => RecordedRun.ScoredTimes(readings, truth).Any()) ? truths : throw new InputException(
            $"{path}: its times, {truths.Min(truth => truth.StartS)} to {truths.Max(truth => truth.EndS)} s, share no whole "
            + $"second with the readings', {readings[0].TimeS} to {readings[^1].TimeS} s. Use one clock for both files.");
    }

    private static TrackSummary Summarise(TrackedRecording run, int skipped)
    {
        (Deployment field, TrackScore? score) = (run.Field.Deployment, run.Score);
        return new(
            field.Protocol, field.Filter.Particles, run.Recording.Readings.Count, skipped, run.Steps, run.Track.Count,
            run.TrackingShare, run.Set?.OspaM.Count ?? score?.ErrorsM.Count,
            score?.MseM2, score?.RmseM, score?.MedianM, score?.P95M, score?.Coverage,
            run.PerStep(run.Traffic.LeaderBits), run.PerStep(run.Traffic.AirBytes), run.Targets);
    }

    private void Show(TrackedRecording run, TrackSummary summary, string outPath)
    {
        Terminal.Say(TextMap.Draw(run.Field, run.Track, run.Truths));
        Terminal.Figures(
            $"{outPath}: {summary.Rows:N0} rows from {summary.Readings:N0} readings",
            ("Rows with status tracking", $"{summary.TrackingShare:P1}"),
            ("RMS / median / 95th percentile",
                run.Score is null ? null : $"{summary.RmseM:G3} / {summary.MedianM:G3} / {summary.P95M:G3} m"),
            ("Truth inside the 95 % ellipse", run.Score is null ? null : $"{summary.EllipseCoverage:P1}"),
            ("On the air", $"{summary.AirBytesPerStep:F0} bytes a step"));
        SetFigures.Show(Terminal, summary.Targets, run.Field.Deployment, "seconds");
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
                + "sensors' positions match the field, or calibrate it again.");
        }
    }

    /// <summary>What <c>track --json</c> prints. The errors are there when the truth is.</summary>
    private sealed record TrackSummary(
        string Protocol, int Particles, int Readings, int SkippedReadings, int Steps, int Rows, double TrackingShare,
        int? ScoredSeconds, double? MseM2, double? RmseM, double? MedianM, double? P95M, double? EllipseCoverage,
        double LeaderBitsPerStep, double AirBytesPerStep, SetSummary? Targets);
}
