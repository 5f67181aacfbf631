using System.CommandLine;
using MathNet.Numerics.Statistics;
using NanoMote.Deployments;
using NanoMote.Planning;
using NanoMote.Reports;
using NanoMote.Simulation;

namespace NanoMote.Cli;

internal sealed class BoundCommand : ToolCommand
{
    private readonly FieldOptions _field;

    private readonly Option<int?> _add =
        Flags.Number<int>("--add", "N", "Sensors to find places for, one after another. Default: 1.", 0, 20);

    private readonly Option<string?> _out = Flags.Text("--out", "map.svg", "Write the map.");

    public BoundCommand(Terminal terminal)
        : base("bound", "Map the least error of a fix over a field, and find where another sensor would help most.", terminal)
    {
        _field = new FieldOptions(this);
        this.AddAll(_add, SeedOption, _out, JsonOption);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Deployment deployment = _field.Load(parsed);
        string? outPath = parsed.GetValue(_out);
        if (outPath is not null)
        {
            OutputFile.RefuseToOverwrite(outPath, _field.Source(parsed));
        }

        Field field = new(deployment, new Seeds(SeedOf(parsed), 0).For(Draw.Layout));
        NodeSensor typical = Typical(field);
        double powerSigmaDb = SeveralPlan.IsChosen(deployment) ? deployment.Several.PowerSigmaDb : 0;
        BoundMap map = new(deployment, field.Sensors, powerSigmaDb);
        int wanted = parsed.GetValue(_add) ?? 1;
        List<Suggestion> suggestions =
            Terminal.Work("Placing sensors", wanted, tick => Suggest(map, typical, wanted, tick, cancellation), cancellation);
        if (outPath is not null)
        {
            string svg = BoundSvg.Draw(deployment.Name, map, [.. suggestions.Select(added => (added.X, added.Y))]);
            OutputFile.Write(outPath, writer => writer.Write(svg));
        }

        (int worst, double worstM) = map.ErrorsM.Index().MaxBy(cell => cell.Item);
        BoundSummary summary = new(
            deployment.Name, field.Sensors.Count, Math.Min(deployment.Filter.ActiveSensors, field.Sensors.Count), powerSigmaDb,
            map.RmsM, map.ErrorsM.Median(), map.ErrorsM.Quantile(0.95), worstM, map.CentreOf(worst).X, map.CentreOf(worst).Y,
            (double)map.ErrorsM.Count(error => error >= map.BlindM) / map.ErrorsM.Count, suggestions);
        Print(parsed, summary, () => Show(summary));
        if (field.Sensors.Count(node => !FixBound.Covers(node.Sensor!.Model)) is > 0 and int others)
        {
            Terminal.Warn($"what {others} binary or speed sensors add is not in the bound.");
        }
    }

    /// <summary>A sensor of the commonest model that counts, at its median height and with no gain.</summary>
    private static NodeSensor Typical(Field field)
    {
        NodeSensor[] alike = field.Sensors.Select(node => node.Sensor!).Where(sensor => FixBound.Covers(sensor.Model))
            .GroupBy(sensor => sensor.ModelName).MaxBy(group => group.Count())?.ToArray()
            ?? throw InputException.AtKey(field.Deployment.Source, "models", "the bound is for sensors whose reading "
                + "changes smoothly with position, and this field has none. Use simulate to see how well it tracks.");
        return alike[0] with { Gain = 0, HeightM = alike.Select(sensor => sensor.HeightM).Median() };
    }

    private static List<Suggestion> Suggest(
        BoundMap map, NodeSensor sensor, int count, Action onPlaced, CancellationToken cancellation)
    {
        List<Suggestion> suggestions = [];
        while (suggestions.Count < count)
        {
            map = map.WithBestPlaced(sensor, cancellation);
            suggestions.Add(new(map.Sensors[^1].X, map.Sensors[^1].Y, sensor.ModelName, map.RmsM, map.ErrorsM.Max()));
            onPlaced();
        }

        return suggestions;
    }

    private void Show(BoundSummary summary) => Terminal.Figures(
        $"{summary.Field}: the least error of a fix from the {summary.ActiveSensors} nearest of {summary.Sensors} sensors",
        [
            ("The target's power", summary.PowerSigmaDb == 0 ? null : $"known to {summary.PowerSigmaDb} dB"),
            ("RMS / median / 95th percentile", $"{summary.RmsM:G3} / {summary.MedianM:G3} / {summary.P95M:G3} m"),
            ("Worst", $"{summary.WorstM:G3} m at ({summary.WorstX:0.##}, {summary.WorstY:0.##})"),
            ("Area with no fix", summary.BlindShare == 0 ? null : $"{summary.BlindShare:P1}"),
            .. summary.Suggestions.Select((added, i) => (
                $"{(i == 0 ? "Add" : "Then")} a sensor at ({added.X:0.##}, {added.Y:0.##})",
                (string?)$"RMS {added.RmsM:G3} m, worst {added.WorstM:G3} m")),
        ]);

    /// <summary>A position for a sensor, and the bound with it and those before it.</summary>
    private sealed record Suggestion(double X, double Y, string Model, double RmsM, double WorstM);

    /// <summary>What <c>bound --json</c> prints.</summary>
    private sealed record BoundSummary(
        string Field, int Sensors, int ActiveSensors, double PowerSigmaDb, double RmsM, double MedianM, double P95M,
        double WorstM, double WorstX, double WorstY, double BlindShare, IReadOnlyList<Suggestion> Suggestions);
}
