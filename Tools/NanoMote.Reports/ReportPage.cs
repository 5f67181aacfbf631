using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using static NanoMote.Reports.Markup;

namespace NanoMote.Reports;

/// <summary>Writes a report as one HTML file, whose policy forbids any request and any script but its own.</summary>
internal static class ReportPage
{
    /// <summary>How every report begins.</summary>
    public const string Signature = "<!DOCTYPE html>\n<!-- nanomote report -->";

    public static void Write(TextWriter writer, Report report)
    {
        string script = Resource("playback.js");
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        string policy = $"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'";
        writer.Write($"""
            {Signature}
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            {Html("title", Plain($"{report.Title}: nanoMote report"))}
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            {Body(report).ToString(SaveOptions.DisableFormatting)}
            <script>{script}</script>
            </body>
            </html>

            """);
    }

    private static XElement Body(Report report) => Html(
        "main",
        Html("header", Html("h1", Plain(report.Title)), Html("p", Plain(report.Subtitle))),
        report.Runs.SelectMany(run => run.Warnings.Select(warning =>
            Html("p", At("class", "warning"), Plain(report.Runs.Count > 1 ? $"{run.Protocol}: {warning}" : warning)))),
        Html("div", At("class", report.Runs.Count > 1 ? "top compared" : "top"), Map(report), Figures(report)),
        Html("div", At("class", "charts"), new ChartCards(report).Draw()),
        Html("footer", "Airtime and battery life come from simulated motes and the board's profile, not from measurements."));

    private static XElement Map(Report report) => Html(
        "section", At("class", "map"),
        report.Runs.Select((run, i) => Html(
            "figure", At("data-playback", Playback.ToJson(run, i)), i == 0 ? null : At("hidden", ""), new MapSvg(run, i).Draw())),
        Html(
            "div", At("class", "controls"),
            Html("button", At("type", "button"), "Play"),
            new XElement("input", At("type", "range"), At("step", "any"), At("aria-label", "Time")),
            report.Runs.Count == 1
                ? null
                : Html("select", At("aria-label", "Protocol"), report.Runs.Select(run => Html("option", run.Protocol))),
            Html("output")));

    private static XElement Figures(Report report) => Html(
        "section", At("class", "figures"),
        Html(
            "table",
            Html("tr", Html("th", "Protocol"), report.Runs.Select(run => Html("th", run.Protocol))),
            report.Runs.SelectMany(Rows).GroupBy(row => row.Label, row => row.Value).Select(row =>
                Html("tr", Html("td", row.Key), row.Select(value => Html("td", Plain(value)))))));

    private static IEnumerable<(string Label, string Value)> Rows(ReportedRun run) =>
    [
        .. run.Score is not { } score ? Array.Empty<(string, string)>() :
        [
            ("RMS error", $"{Figure(score.RmseM)} m"),
            ("Median error", $"{Figure(score.MedianM)} m"),
            ("95th percentile", $"{Figure(score.P95M)} m"),
            ("Time spent tracking", $"{score.TrackingShare:P1}"),
            ("Truth in the 95 % ellipse", $"{score.Coverage:P1}"),
        ],
        .. run.Figures,
        ("Bytes on the air a step", $"{run.AirBytesPerStep:N0}"),
        ("Airtime a step", $"{Figure(run.AirtimeMs)} ms"),
        ("Worst leader's battery", Life(run, leaders: true)),
        ("Worst sensor's battery", Life(run, leaders: false)),
    ];

    private static string Life(ReportedRun run, bool leaders) =>
        run.Motes.Where(mote => mote.IsLeader == leaders).Min(mote => (double?)mote.BatteryDays) is { } days
            ? $"{days:N1} days"
            : "-";

    private static string Resource(string name)
    {
        using StreamReader reader = new(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);

        // A browser hashes a script after it has made the line ends plain.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
