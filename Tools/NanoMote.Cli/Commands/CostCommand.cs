using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class CostCommand : ToolCommand
{
    private const int DefaultRuns = 6;
    private const int ProfileRows = 25;

    private readonly FieldOptions _field;

    private readonly Option<string?> _readings =
        Flags.Text("--readings", "CSV", "Count on a recording, in place of a simulated target.");

    private readonly Option<int?> _runs =
        Flags.Number<int>("--runs", "R", $"Runs to average over. Default: {DefaultRuns}.", 1, 10_000);

    private readonly Option<bool> _profile = new("--profile") { Description = "Show where the instructions go, by method." };

    public CostCommand(Terminal terminal)
        : base("cost", "Count the IL instructions that the motes execute, and the heap that they need.", terminal)
    {
        _field = new FieldOptions(this);
        this.AddAll(_readings, _runs, SeedOption, _profile, JsonOption);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Deployment deployment = _field.Load(parsed);
        string? path = parsed.GetValue(_readings);
        Recording? recording = path is null ? null : new(RecordedRun.ReadFor(deployment, path, out _), path);
        int runs = parsed.GetValue(_runs) ?? DefaultRuns;
        CostReport cost = Terminal.Work(
            "Counting", runs,
            tick => CostAnalysis.Measure(deployment, recording, runs, SeedOf(parsed), tick, cancellation),
            cancellation);
        cost = parsed.GetValue(_profile) ? cost : cost with { Profile = null };
        if (parsed.GetValue(JsonOption))
        {
            Terminal.Json(cost);
            return;
        }

        double msEach = BoardProfile.Of(deployment).MicrosecondsPerInstruction / 1000;
        Terminal.Table(
            $"{deployment.Name}: {cost.Protocol}{Titles.Particles(", ", deployment)}",
            ["", "IL instructions", $"Estimate for {cost.Board}"],
            new (string Label, double Il)[]
            {
                ("A filter step", cost.FilterIlPerStep),
                ("The busiest leader's step", cost.LeaderIlPerStep),
                ("A regular burst: one step in 40", cost.LeaderIlBurstStep),
                ("Any leader's worst step", cost.LeaderIlWorstStep),
                ("A sensor's step", cost.SensorIlPerStep),
            }.Where(row => row.Il != 0).Select(row => new[] { row.Label, $"{row.Il:N0}", $"{row.Il * msEach:F1} ms" }));
        Terminal.Figures(
            "Memory, in the sizes of a 32-bit nanoCLR",
            ("The largest leader's heap", $"{cost.LeaderHeapBytes:N0} bytes"),
            ("The largest sensor's heap", $"{cost.SensorHeapBytes:N0} bytes"),
            ("Left on the fullest board, beside its firmware", $"{cost.SpareHeapBytes:N0} bytes"),
            ("Allocations after start-up", $"{cost.AllocationsPerStep:G3} a step"));
        Terminal.Figures(
            $"Estimated life of {deployment.BatteryMah} mAh",
            ("The worst leader", cost.LeaderBatteryDays is { } leader ? $"{leader:N1} days" : null),
            ("The worst sensor", cost.SensorBatteryDays is { } sensor ? $"{sensor:N1} days" : null));
        if (cost.Profile is not null)
        {
            Terminal.Table("All motes, a step", ["Method", "Own instructions", "Calls"], cost.Profile.Take(ProfileRows)
                .Select(row => new[] { row.Method, $"{row.IlPerStep:N0}", $"{row.CallsPerStep:F2}" }));
        }

        Terminal.WarnOfAll(cost.Warnings);
    }
}
