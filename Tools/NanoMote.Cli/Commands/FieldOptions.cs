using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Cli;

/// <summary>The FIELD argument and the options that alter it for one run.</summary>
internal sealed class FieldOptions
{
    private readonly Argument<string> _field = new("FIELD")
    {
        Description = $"A deployment file, or a preset: {string.Join(", ", Presets.Names)}.",
    };

    private readonly Option<string?> _protocol = Flags.Text("--protocol", "P", $"{string.Join(", ", Choices.Protocols)}.");
    private readonly Option<string?> _filter = Flags.Text("--filter", "F", $"{string.Join(", ", Choices.Filters)}.");
    private readonly Option<int?> _particles =
        Flags.Number<int>(
            "--particles", "N", "Particles in a filter.", DeploymentRules.MinParticles, DeploymentRules.MaxParticles);

    private readonly Option<double?> _loss = Flags.Number<double>("--loss", "0..1", "The share of frames lost.", 0, 1);
    private readonly Option<string[]> _set = Flags.Set("Set any key of the deployment, such as radio.range_m=50.");

    public FieldOptions(Command command)
    {
        command.Add(_field);
        command.AddAll(_protocol, _filter, _particles, _loss, _set);
    }

    /// <summary>FIELD as it was typed.</summary>
    public string Source(ParseResult parsed) => parsed.GetRequiredValue(_field);

    public Deployment Load(ParseResult parsed) => Load(parsed, Chosen(parsed, _protocol, Choices.Protocols));

    /// <summary>
    /// The deployment under each protocol that is asked for: one, a list with commas, or <c>all</c>, which leaves out with a
    /// note those that object to the field.
    /// </summary>
    public IReadOnlyList<Deployment> LoadEach(ParseResult parsed, Action<string> note, out bool compared)
    {
        string? asked = parsed.GetValue(_protocol);
        compared = asked == "all" || (asked?.Contains(',') ?? false);
        IEnumerable<string> names = asked == "all" ? Choices.Protocols : asked?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        return compared
            ? [.. names.Distinct().Select(name => Load(parsed, Known(_protocol, name, Choices.Protocols))).Where(IsKept)]
            : [Load(parsed)];

        bool IsKept(Deployment field)
        {
            if (asked != "all" || Choices.Objection(field) is not { } objection)
            {
                return true;
            }

            // A fault that the first protocol, central, has too is the field's own.
            note(field.Protocol == Choices.Protocols[0]
                ? throw objection.In(field)
                : $"{field.Protocol} is left out. {objection.Key}: {objection.Problem}");
            return false;
        }
    }

    private Deployment Load(ParseResult parsed, string? protocol)
    {
        Deployment field = DeploymentFile.Load(Source(parsed), parsed.GetValue(_set) ?? []);
        return field with
        {
            Protocol = protocol ?? field.Protocol,
            Filter = field.Filter with
            {
                Kind = Chosen(parsed, _filter, Choices.Filters) ?? field.Filter.Kind,
                Particles = parsed.GetValue(_particles) ?? field.Filter.Particles,
            },
            Radio = field.Radio with { Loss = parsed.GetValue(_loss) ?? field.Radio.Loss },
        };
    }

    private static string? Chosen(ParseResult parsed, Option<string?> option, IReadOnlyList<string> names) =>
        parsed.GetValue(option) is { } name ? Known(option, name, names) : null;

    private static string Known(Option option, string name, IReadOnlyList<string> names) => names.Contains(name)
        ? name
        : throw new InputException($"{option.Name}: {Wording.NoSuch(name, names)}");
}
