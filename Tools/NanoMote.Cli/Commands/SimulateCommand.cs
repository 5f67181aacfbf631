using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Reports;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class SimulateCommand : ToolCommand
{
    private const int DefaultRuns = 10;

    private readonly FieldOptions _field;

    private readonly Option<int?> _runs =
        Flags.Number<int>("--runs", "R", $"Runs, each with a new path. Default: {DefaultRuns}.", 1, 100_000);

    private readonly Option<string?> _out =
        Flags.Text("--out", "DIR", "Write a report, the summary, and the first run's readings, truth and track.");

    private readonly Option<bool> _noReport = Flags.NoReport();

    public SimulateCommand(Terminal terminal)
        : base(
            "simulate",
            "Run the motes' code on a modelled field, and score its tracks. --protocol A,B or all compares protocols.",
            terminal)
    {
        _field = new FieldOptions(this);
        this.AddAll(_runs, SeedOption, _out, _noReport, JsonOption);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        IReadOnlyList<Deployment> fields = _field.LoadEach(parsed, Terminal.Warn, out bool compared);
        int runs = parsed.GetValue(_runs) ?? DefaultRuns;
        int seed = SeedOf(parsed);
        Study[] studies = Terminal.Work(
            "Simulating", fields.Count * (runs + 1),
            tick => fields.Select(field => Study.Of(field, runs, seed, tick, cancellation)).ToArray(), cancellation);
        ReportFiles reports = new(Terminal.Warn);
        List<string> written = [];
        if (parsed.GetValue(_out) is { } folder)
        {
            (string, Study)[] outputs =
                [.. studies.Select(study => (compared ? Path.Join(folder, study.Summary.Protocol) : folder, study))];
            using Lock.Scope together = OutputFile.Writing.EnterScope();
            written = RunFolder.Write(outputs, _field.Source(parsed));
            if (!parsed.GetValue(_noReport))
            {
                RunFolder.WriteReport(folder, outputs, reports);
            }
        }

        SimulationSummary[] summaries = [.. studies.Select(study => study.Summary)];
        if (parsed.GetValue(JsonOption))
        {
            Terminal.Json<object>(compared ? new Comparison(fields[0].Name, seed, runs, summaries) : summaries[0]);
            return;
        }

        if (compared)
        {
            Compare(summaries, fields);
        }
        else
        {
            Show(studies[0], fields[0]);
        }

        Terminal.SayWritten([.. written, .. reports.Written]);
        foreach (SimulationSummary summary in summaries)
        {
            Terminal.WarnOfAll(summary.Warnings!.Select(warning => compared ? $"{summary.Protocol}: {warning}" : warning));
        }
    }

    private static string Days(double? days) => days is null ? "-" : $"{days:N1}";

    private void Show(Study study, Deployment field)
    {
        (SimulationSummary summary, RunRecord first, _) = study;
        Terminal.Say(TextMap.Draw(first.Field, first.Track, first.Truths));
        Terminal.Figures(
            $"{field.Name}: {summary.Protocol}{Titles.Particles(", ", field)}, {summary.Runs} runs of {summary.Steps} steps",
            ("Mean squared error", $"{summary.MseM2:G3} m²"),
            ("The same between exchanges", summary.LocalMseM2 is { } local ? $"{local:G3} m²" : null),
            ("RMS / median / 95th percentile", $"{summary.RmseM:G3} / {summary.MedianM:G3} / {summary.P95M:G3} m"),
            ("Cramér-Rao bound on the RMS", summary.BoundRmseM is { } bound ? $"{bound:G3} m" : null),
            ("Lost tracks", $"{summary.LostTracks} of {summary.Runs}"),
            ("Steps spent tracking", $"{summary.TrackingShare:P1}"),
            ("Truth inside the 95 % ellipse", $"{summary.EllipseCoverage:P1}"),
            ("Between leaders", $"{summary.LeaderBitsPerStep:F1} bits a step"),
            ("On the air", $"{summary.AirBytesPerStep:F0} bytes in {summary.FramesPerStep:F1} frames a step"),
            ("Dropped by full queues", field.Faults.TakesTime() ? $"{summary.Drops.QueueOverflows:N0} frames" : null),
            ("Steps lost to overruns", field.Faults.TakesTime() ? $"{summary.Drops.Overruns:N0}" : null),
            ("Computing and measuring", field.Faults.TakesTime() ? null : "take no time: faults.compute_time is false"),
            ("The busiest leader", $"{summary.LeaderIlPerStep:N0} instructions a step"),
            ($"Estimated days on {field.BatteryMah} mAh, worst leader / sensor",
                $"{Days(summary.LeaderBatteryDays)} / {Days(summary.SensorBatteryDays)}"));
        SetFigures.Show(Terminal, summary.Targets, field, "steps");
        if (summary.Constants is { } constants)
        {
            Terminal.Table(
                "Constants that the filter estimates, at the end of a run", ["", "Mean estimate", "Mean truth", "RMS error"],
                constants.Select(one => new[] { one.Name, $"{one.MeanEstimate:G3}", $"{one.MeanTruth:G3}", $"{one.Rmse:G3}" }));
        }
    }

    private void Compare(SimulationSummary[] summaries, IReadOnlyList<Deployment> fields)
    {
        SimulationSummary any = summaries[0];
        Terminal.Table(
            $"{any.Field}: the same {any.Runs} runs of {any.Steps} steps{Titles.Particles(", ", fields)}; "
                + "battery lives are estimates",
            ["", .. summaries.Select(summary => summary.Protocol)],
            new (string Label, Func<SimulationSummary, string> Cell)[]
            {
                ("Mean squared error, m²", summary => $"{summary.MseM2:G3}"),
                ("95th percentile, m", summary => $"{summary.P95M:G3}"),
                ("Lost tracks", summary => $"{summary.LostTracks}"),
                ("Leader bits a step", summary => $"{summary.LeaderBitsPerStep:N1}"),
                ("Air bytes a step", summary => $"{summary.AirBytesPerStep:N0}"),
                ("Leader instructions a step", summary => $"{summary.LeaderIlPerStep:N0}"),
                ("Worst leader's battery, days", summary => Days(summary.LeaderBatteryDays)),
                ("Worst sensor's battery, days", summary => Days(summary.SensorBatteryDays)),
            }.Select(row => (string[])[row.Label, .. summaries.Select(row.Cell)]));
    }

    private sealed record Comparison(string Field, int Seed, int Runs, IReadOnlyList<SimulationSummary> Protocols);
}
