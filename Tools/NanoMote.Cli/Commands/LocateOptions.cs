using System.CommandLine;
using NanoMote.Deployments;

namespace NanoMote.Cli;

/// <summary>The options that choose how motes find their positions.</summary>
internal sealed class LocateOptions
{
    private readonly Option<string?> _method = Choice("--method", "M", LocalizationSpec.Methods, "robust");
    private readonly Option<string?> _proposal = Choice("--proposal", "P", LocalizationSpec.Proposals, "iterated");
    private readonly Option<string?> _cost = Choice("--cost", "C", LocalizationSpec.Costs, "l2");
    private readonly Option<string?> _region = Choice("--region", "R", LocalizationSpec.Regions, "ellipse");
    private readonly Option<int?> _samples = Flags.Number<int>(
        "--samples", "N", "For is, cs and robust.", LocalizationRules.MinSamples, LocalizationRules.MaxSamples);

    private readonly Option<int?> _rounds =
        Flags.Number<int>(
            "--rounds", "N", "Each takes the places one link further from the beacons.", 1, LocalizationRules.MaxRounds);

    private readonly Option<bool> _select = new("--select") { Description = "Leave out beacons that disagree with the rest." };
    private readonly Option<bool> _alone = new("--beacons-only") { Description = "Use no links but those to beacons." };

    public LocateOptions(Command command) =>
        command.AddAll(_method, _proposal, _cost, _region, _samples, _rounds, _select, _alone);

    /// <summary>One of some names, typed in either case.</summary>
    public static string Known(Option option, string text, IReadOnlyList<string> names) =>
        names.FirstOrDefault(name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{option.Name}: {Wording.NoSuch(text, names)}");

    public LocalizationSpec Apply(ParseResult parsed, LocalizationSpec spec)
    {
        string? Chosen(Option<string?> option, IReadOnlyList<string> names) =>
            parsed.GetValue(option) is { } text ? Known(option, text, names) : null;

        return spec with
        {
            Method = Chosen(_method, LocalizationSpec.Methods) ?? spec.Method,
            Proposal = Chosen(_proposal, LocalizationSpec.Proposals) ?? spec.Proposal,
            Cost = Chosen(_cost, LocalizationSpec.Costs) ?? spec.Cost,
            Region = Chosen(_region, LocalizationSpec.Regions) ?? spec.Region,
            Samples = parsed.GetValue(_samples) ?? spec.Samples,
            Rounds = parsed.GetValue(_rounds) ?? spec.Rounds,
            Select = parsed.GetValue(_select) || spec.Select,
            Cooperate = !parsed.GetValue(_alone) && spec.Cooperate,
        };
    }

    private static Option<string?> Choice(string name, string helpName, IReadOnlyList<string> names, string usual) =>
        Flags.Text(name, helpName, $"{string.Join(", ", names)}. Default: {usual}.");
}
