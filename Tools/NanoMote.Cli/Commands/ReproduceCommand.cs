using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Experiments;

namespace NanoMote.Cli;

internal sealed class ReproduceCommand : ToolCommand
{
    private readonly Argument<string?> _name = new("NAME")
    {
        Description = "One experiment, or the start of several names. By default all are run, which takes a while.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<int?> _runs =
        Flags.Number<int>("--runs", "R", "Runs of each case, in place of the experiment's own number.", 1, 100_000);

    private readonly Option<bool> _list = new("--list") { Description = "Only name the experiments." };

    public ReproduceCommand(Terminal terminal)
        : base("reproduce", "Rerun the papers' experiments, and print our figures beside theirs.", terminal)
    {
        Add(_name);
        this.AddAll(_runs, SeedOption, _list, JsonOption);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        bool json = parsed.GetValue(JsonOption);
        List<Result> results = [];
        foreach (Experiment experiment in Choose(parsed.GetValue(_name)))
        {
            Trial trial = new(parsed.GetValue(_runs) ?? experiment.Runs, SeedOf(parsed), cancellation);
            Finding[]? findings = parsed.GetValue(_list)
                ? null
                : Terminal.Work(experiment.Name, 0, tick => experiment.Run(trial with { OnRun = tick }).ToArray(), cancellation);
            results.Add(new(experiment.Name, experiment.Title, trial.Runs, trial.Seed, findings));
            if (!json)
            {
                Show(results[^1]);
            }
        }

        if (json)
        {
            Terminal.Json(new { Experiments = results });
        }
    }

    private static Experiment[] Choose(string? name)
    {
        Experiment[] chosen = [.. Catalogue.All.Where(experiment => experiment.Name == name)];
        chosen = chosen.Length != 0
            ? chosen
            : [.. Catalogue.All.Where(experiment => experiment.Name.StartsWith(name ?? "", StringComparison.Ordinal))];
        return chosen.Length != 0 ? chosen : throw new InputException($"there is no experiment {Wording.Quote(name!)}. "
            + Wording.Suggest(name!, [.. Catalogue.All.Select(experiment => experiment.Name)]));
    }

    private void Show(Result result)
    {
        if (result.Findings is null)
        {
            Terminal.Say($"{result.Name,-20} {result.Title}");
            return;
        }

        Terminal.Table(
            $"{result.Title} ({result.Name}, {result.Runs} runs)", ["Case", "Quantity", "Ours", "The paper"],
            result.Findings.Select(row =>
                new[] { row.Case, row.Quantity, row.Ours >= 1000 ? $"{row.Ours:N0}" : $"{row.Ours:G3}", row.Paper ?? "" }));
    }

    private sealed record Result(string Name, string Title, int Runs, int Seed, IReadOnlyList<Finding>? Findings);
}
