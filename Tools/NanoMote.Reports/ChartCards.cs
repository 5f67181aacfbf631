using System.Xml.Linq;
using NanoMote.Deployments;
using static NanoMote.Reports.Markup;

namespace NanoMote.Reports;

/// <summary>Chooses a report's charts. One protocol is shown mote by mote, and several side by side.</summary>
internal sealed class ChartCards(Report report)
{
    private const int MaxPoints = 400;
    private const int MaxBars = 10;
    private const string Grey = "#6b7280";

    private readonly Charts _charts = new();

    private bool IsComparison => report.Runs.Count > 1;

    private IEnumerable<(ReportedRun Run, string Colour)> Runs => report.Runs.Select((run, i) => (run, Colour(i)));

    public IEnumerable<XElement> Draw() => report.Runs[0].Score is null
        ? [OverTime("Stated uncertainty over time", Uncertainties()), Airtime(), Battery()]
        : [OverTime("Error over time", Errors()), Distribution(), Airtime(), Battery()];

    /// <summary>Keeps the worst point of each stretch, so that no jump is hidden.</summary>
    public static (double X, double Y)[] Peaks(IReadOnlyList<(double TimeS, double Value)> points, int max) =>
        [.. points.Chunk(Math.Max(1, (points.Count + max - 1) / max)).Select(stretch => stretch.MaxBy(point => point.Value))];

    private static string ColourOf(bool isLeader) => Colour(isLeader ? 4 : 5);

    private static XElement Card(string title, string? note, XElement chart, IEnumerable<(string Name, string Colour)> keys) =>
        Html(
            "section", Html("h2", title), chart,
            Html("p", At("class", "keys"), keys.Select(key => Html("span", At("style", $"--key:{key.Colour}"), Plain(key.Name)))),
            note is null ? null : Html("p", At("class", "note"), note));

    private IEnumerable<Trace> Errors() => IsComparison
        ? Runs.SelectMany(each => each.Run.Errors.Select(curve => new Trace(each.Run.Protocol, each.Colour, curve.Points)))
        : report.Runs[0].Errors.Select((curve, i) => new Trace(curve.Name, Colour(i), curve.Points));

    private IEnumerable<Trace> Uncertainties() => report.Runs[0].Track.GroupBy(point => point.Target).Select((points, i) =>
        new Trace($"Target {points.Key}", Colour(i), [.. points.Select(p => (p.TimeS, Math.Sqrt(p.VarX + p.VarY)))]));

    private XElement OverTime(string title, IEnumerable<Trace> measured)
    {
        Trace[] traces = [.. measured, .. report.References.Select(curve => new Trace(curve.Name, Grey, curve.Points, true))];
        int max = IsComparison ? MaxPoints / 3 : MaxPoints;
        double firstS = traces.SelectMany(trace => trace.Points.Take(1)).Select(point => point.X).DefaultIfEmpty().Min();
        double lastS = traces.SelectMany(trace => trace.Points.TakeLast(1)).Select(point => point.X).DefaultIfEmpty().Max();
        double zeroS = firstS < 0 || firstS > lastS / 4 ? Math.Floor(firstS) : 0;
        XElement chart = _charts.Lines(
            zeroS == 0 ? "Time, s" : $"Seconds after {zeroS:0} s", "Metres",
            traces.Select(trace => trace with { Points = [.. Peaks(trace.Points, max).Select(p => (p.X - zeroS, p.Y))] }));
        string? note = traces.Any(trace => trace.Points.Count > max) ? "Each point is the worst of its stretch of time." : null;
        return Card(title, note, chart, traces.Length == 1 ? [] : traces.Select(trace => (trace.Name, trace.Colour)).Distinct());
    }

    private XElement Distribution()
    {
        Trace[] traces =
            [.. Runs.Select(each => new Trace(each.Run.Protocol, each.Colour, Percentiles(each.Run.Score!.ErrorsM)))];
        return Card(
            "Distribution of the error", "Up to the 99th percentile.",
            _charts.Lines("Error, m", "Estimates within it, %", traces),
            IsComparison ? traces.Select(trace => (trace.Name, trace.Colour)) : []);

        static (double, double)[] Percentiles(IReadOnlyList<double> errors)
        {
            double[] sorted = [.. errors];
            Array.Sort(sorted);
            return [.. Enumerable.Range(0, sorted.Length == 0 ? 0 : 100)
                .Select(percent => (sorted[sorted.Length * (long)percent / 100], (double)percent))];
        }
    }

    private XElement Airtime() => IsComparison
        ? ByProtocol("Airtime", "All motes together.", "Milliseconds a step", run => run.AirtimeMs)
        : ByMote("Airtime", "Milliseconds a step", mote => mote.Sending * report.Runs[0].Field.Deployment.StepS * 1000, -1);

    private XElement Battery()
    {
        string days = $"Days on {report.Runs[0].Field.Deployment.BatteryMah} mAh";
        return IsComparison
            ? ByProtocol("Estimated battery life", "Of the mote that runs down first.", days,
                run => run.Motes.Select(mote => mote.BatteryDays).DefaultIfEmpty().Min())
            : ByMote("Estimated battery life", days, mote => mote.BatteryDays, 1);
    }

    private XElement ByProtocol(string title, string note, string unit, Func<ReportedRun, double> value) =>
        Card(
            title, note, _charts.Bars(unit, [.. Runs.Select(each => new Bar(each.Run.Protocol, value(each.Run), each.Colour))]),
            []);

    /// <summary>Shows the worst leaders and the worst sensors: those whose value times the sign is least.</summary>
    private XElement ByMote(string title, string unit, Func<MoteEnergy, double> value, int sign)
    {
        IReadOnlyList<MoteEnergy> motes = report.Runs[0].Motes;
        int each = motes.Count <= MaxBars + 2 ? motes.Count : MaxBars / 2;
        Bar[] bars =
        [
            .. motes.OrderBy(mote => sign * value(mote)).GroupBy(mote => mote.IsLeader).OrderByDescending(role => role.Key)
                .SelectMany(role => role.Take(each)).Select(mote => new Bar(mote.Id, value(mote), ColourOf(mote.IsLeader))),
        ];
        return Card(
            title, bars.Length < motes.Count ? $"The worst of each role, of {motes.Count:N0} motes." : null,
            _charts.Bars(unit, bars), [("Leader", ColourOf(isLeader: true)), ("Sensor", ColourOf(isLeader: false))]);
    }
}
