using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class LocateCommand : ToolCommand
{
    // The bound inverts a matrix of twice as many rows as there are motes.
    private const int MaxBoundMotes = 300;

    private readonly Argument<string?> _field = new("FIELD")
    {
        Description = "In place of the files: a deployment with a localization section, whose links are simulated.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _kind =
        Flags.Text("--kind", "rss|range", "Whether the links are signal strengths in dBm or ranges in metres.");

    private readonly Option<string?> _nodes =
        Flags.Text("--nodes", "CSV", "id,x,y,is_beacon and optionally sigma. Only beacons need x and y.");

    private readonly Option<string?> _links = Flags.Text("--links", "CSV", "from,to,value");

    private readonly Option<double?> _power = Flags.Number<double>(
        "--ref-power", "DBM", "The strength at 1 m. Default: fitted.", LocalizationRules.MinPowerDbm,
        LocalizationRules.MaxPowerDbm);

    private readonly Option<double?> _exponent = Flags.Number<double>(
        "--exponent", "N", "The path-loss exponent. Default: fitted.", LocalizationRules.MinExponent,
        LocalizationRules.MaxExponent);

    private readonly Option<double?> _sigma = Flags.Number<double>(
        "--sigma", "S", "A link's noise in dB or metres. Default: fitted.", LocalizationRules.MinSigma,
        LocalizationRules.MaxSigma);

    private readonly LocateOptions _method;
    private readonly Option<string[]> _set = Flags.Set("Set any key of FIELD.");

    private readonly Option<string> _out =
        Flags.RequiredPath("--out", "positions.csv", "The file to write. It serves as a sensors file.");

    public LocateCommand(Terminal terminal)
        : base("locate", "Have motes find their own places from the links between them.", terminal)
    {
        Add(_field);
        this.AddAll(_kind, _nodes, _links, _power, _exponent, _sigma);
        _method = new LocateOptions(this);
        this.AddAll(_set, SeedOption, _out, JsonOption);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string outPath = parsed.GetRequiredValue(_out);
        OutputFile.RefuseToOverwrite(outPath, parsed.GetValue(_field), parsed.GetValue(_nodes), parsed.GetValue(_links));
        List<string> warnings = [];
        (LinkSurvey survey, LocalizationSpec spec, IReadOnlyList<MotePosition> found) = Terminal.Work(
            "Locating", 0,
            _ => parsed.GetValue(_field) is { } field
                ? Simulate(parsed, field, cancellation)
                : Replay(parsed, warnings, cancellation),
            cancellation);
        OutputFile.Write(outPath, writer => PositionsCsv.Write(writer, found));

        Unplaced[] unplaced = [.. found.Where(mote => !mote.HasPosition).Select(mote => new Unplaced(mote.Id, mote.Status))];
        warnings.AddRange(unplaced.GroupBy(mote => mote.Reason, mote => mote.Id).Select(motes =>
            $"{motes.Count()} could not be placed and are not in {outPath}: {Wording.List(motes)}. {Cure(motes.Key)}"));
        PositionScore? score = PositionScore.Of(survey.Nodes, found);
        Summary summary = new(
            spec.Method, spec.IsRss() ? spec.RefPowerDbm : null, spec.IsRss() ? spec.Exponent : null, spec.Sigma,
            found.Count(mote => mote.Status == MotePosition.Anchor), found.Count(mote => mote.Status == MotePosition.Placed),
            unplaced,
            found.SelectMany(mote => mote.LeftOut).CountBy(id => id).ToDictionary(), BoundM(survey, spec, found),
            score?.Motes ?? 0, score?.RmseM, score?.MedianM, score?.WorstM, score?.Coverage, warnings);
        Print(parsed, summary, () => Show(summary, outPath));
        Terminal.WarnOfAll(warnings);
    }

    private static Option? FirstGiven(ParseResult parsed, params Option[] options) =>
        Array.Find(options, option => parsed.GetResult(option) != null);

    private static string Cure(string reason) => reason switch
    {
        MotePosition.TooFewLinks =>
            "Each has too few links: it needs three to motes that have a place. Add motes or beacons nearby.",
        MotePosition.Ambiguous => "A mirror image fits their links as well. Add a beacon off the line of the others.",
        _ => "They missed a part of the session.",
    };

    /// <summary>The bound at the positions that were found, so that it needs no truth.</summary>
    private static double? BoundM(LinkSurvey survey, LocalizationSpec spec, IReadOnlyList<MotePosition> found)
    {
        string[] placed = [.. found.Where(mote => mote.Status == MotePosition.Placed).Select(mote => mote.Id)];
        if (placed.Length == 0 || found.Count > MaxBoundMotes)
        {
            return null;
        }

        SurveyNode[] nodes =
            [.. survey.Nodes.Zip(found, (node, mote) => node with { Place = mote.HasPosition ? (mote.X, mote.Y) : null })];
        Dictionary<string, double> squares = HybridBound.MeanSquaresM2(survey with { Nodes = nodes }, spec);
        double boundM = Math.Sqrt(placed.Average(id => squares[id]));
        return double.IsFinite(boundM) ? boundM : null;
    }

    private (LinkSurvey, LocalizationSpec, IReadOnlyList<MotePosition>) Simulate(
        ParseResult parsed, string source, CancellationToken cancellation)
    {
        if (FirstGiven(parsed, _kind, _nodes, _links, _power, _exponent, _sigma) is { } extra)
        {
            throw new InputException(
                $"{extra.Name} is for link files, and FIELD {Wording.Quote(source)} was given too. Remove one.");
        }

        Deployment field = DeploymentFile.Load(source, parsed.GetValue(_set) ?? []);
        LocalizationSpec spec = _method.Apply(parsed, field.Localization ?? throw InputException.AtKey(
            field.Source, "localization", "is missing. Add that section, or try --set localization.sigma=4."));
        (LinkSurvey truth, IReadOnlyList<MotePosition> found) =
            LinkSurvey.Simulate(field with { Localization = spec }, SeedOf(parsed), cancellation);
        return (truth, spec, found);
    }

    private (LinkSurvey, LocalizationSpec, IReadOnlyList<MotePosition>) Replay(
        ParseResult parsed, List<string> warnings, CancellationToken cancellation)
    {
        string Needed(Option<string?> option) => parsed.GetValue(option)
            ?? throw new InputException($"{option.Name} is missing. Give --kind, --nodes and --links, or a FIELD.");

        (string kind, string nodesPath, string linksPath) = (Needed(_kind), Needed(_nodes), Needed(_links));
        LocalizationSpec spec =
            _method.Apply(parsed, new() { Kind = LocateOptions.Known(_kind, kind, LocalizationSpec.Kinds), Sigma = 1 });
        if (FirstGiven(parsed, spec.IsRss() ? [_set] : [_set, _power, _exponent]) is { } extra)
        {
            throw new InputException($"{extra.Name} is only for {(extra == _set ? "a FIELD" : "--kind rss")}. Remove it.");
        }

        IReadOnlyList<SurveyNode> nodes = NodesCsv.Read(nodesPath);
        LinkSurvey survey = new(nodes, LinksCsv.Read(linksPath, nodes, spec.IsRss(), out int skipped), nodesPath);
        if (skipped > 0)
        {
            warnings.Add($"{linksPath}: {skipped:N0} rows have no value or link a node to itself, and were left out.");
        }

        spec = new LinkModelFit(survey, parsed.GetValue(_power), parsed.GetValue(_exponent), parsed.GetValue(_sigma))
            .Complete(spec, cancellation) ?? throw new InputException(
                $"{linksPath}: too few links join motes that can be placed, or they follow distance too poorly, "
                + $"to fit their model. Give {(spec.IsRss() ? "--ref-power, --exponent and --sigma" : "--sigma")}.");
        return (survey, spec, survey.Locate(spec, cancellation));
    }

    private void Show(Summary summary, string outPath) => Terminal.Figures(
        $"Wrote {outPath}",
        ("Method", summary.Method),
        ("Link model", summary.Exponent is null
            ? $"noise {summary.Sigma:G3} m"
            : $"{summary.RefPowerDbm:F1} dBm at 1 m, exponent {summary.Exponent:F2}, noise {summary.Sigma:F2} dB"),
        ("Motes", $"{summary.Beacons} beacons, {summary.Placed} placed, {summary.Unplaced.Count} not placed"),
        ("Most often left out", summary.LeftOut.Count == 0 ? null
            : Wording.List(
                summary.LeftOut.OrderByDescending(mote => mote.Value).Take(5).Select(mote => $"{mote.Key} by {mote.Value}"))),
        ("Cramér-Rao bound at these places", summary.BoundRmseM is null ? null : $"{summary.BoundRmseM:G3} m"),
        ($"RMS error of the {summary.Scored} with a true place", summary.RmseM is null ? null : $"{summary.RmseM:G3} m"),
        ("Truth inside the 95 % ellipse", summary.EllipseCoverage is null ? null : $"{summary.EllipseCoverage:P0}"));

    private sealed record Unplaced(string Id, string Reason);

    /// <summary>What <c>locate --json</c> prints.</summary>
    private sealed record Summary(
        string Method, double? RefPowerDbm, double? Exponent, double Sigma, int Beacons, int Placed,
        IReadOnlyList<Unplaced> Unplaced,
        IReadOnlyDictionary<string, int> LeftOut, double? BoundRmseM, int Scored, double? RmseM, double? MedianM, double? WorstM,
        double? EllipseCoverage, IReadOnlyList<string> Warnings);
}
