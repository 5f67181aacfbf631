using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class SimulateCommand : ToolCommand
{
    private const int DefaultRuns = 10;

    private readonly FieldOptions _field;
    private readonly Option<int?> _runs;
    private readonly Option<int?> _seed;
    private readonly Option<string?> _out;
    private readonly Option<bool> _json;

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Run the motes' code on a modelled field, and score its tracks.", terminal)
    {
        _field = new FieldOptions(this);
        _runs = Take(Flags.Number<int>("--runs", "R", $"Runs, each with a new path. Default: {DefaultRuns}.", 1, 100_000));
        _seed = Take(Flags.Seed());
        _out = Take(Flags.Text("--out", "DIR", "Write the summary, and the first run's sensors, readings, truth and track."));
        _json = Take(Flags.Json());
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Deployment deployment = _field.Load(parsed);
        int runs = parsed.GetValue(_runs) ?? DefaultRuns;
        int seed = parsed.GetValue(_seed) ?? 1;
        RunResult[] results = Terminal.Work("Simulating", runs, tick => MonteCarlo.Run(deployment, runs, seed, tick, cancellation));
        SimulationSummary summary = MonteCarlo.Summarise(deployment, seed, results);
        RunRecord first = results[0].Record!;
        if (parsed.GetValue(_out) is { } folder)
        {
            RunFolder.Write(folder, first, summary, _field.Source(parsed));
        }

        if (parsed.GetValue(_json))
        {
            Terminal.Json(summary);
            return;
        }

        Terminal.Say(TextMap.Draw(first.Field, first.Track, first.Truth));
        Terminal.Figures(
            $"{deployment.Name}: {summary.Protocol}, {summary.Particles} particles, {runs} runs of {summary.Steps} steps",
            ("Mean squared error", $"{summary.MseM2:G3} m²"),
            ("RMS / median / 95th percentile", $"{summary.RmseM:G3} / {summary.MedianM:G3} / {summary.P95M:G3} m"),
            ("Lost tracks", $"{summary.LostTracks} of {runs}"),
            ("Steps spent tracking", $"{summary.TrackingShare:P1}"),
            ("Truth inside the 95 % ellipse", $"{summary.EllipseCoverage:P1}"),
            ("Between leaders", $"{summary.LeaderBitsPerStep:F1} bits a step"),
            ("On the air", $"{summary.AirBytesPerStep:F0} bytes in {summary.FramesPerStep:F1} frames a step"));
    }
}
