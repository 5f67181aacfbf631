using System.CommandLine;
using NanoMote.Coding;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Planning;

namespace NanoMote.Cli;

internal sealed class ReplayCommand : ToolCommand
{
    private readonly Argument<string> _log = new("LOG") { Description = "A log from monitor --record." };
    private readonly MapOptions _map;
    private readonly MqttOptions _mqtt;

    private readonly Option<double?> _speed =
        Flags.Number<double>("--speed", "X", "Recorded seconds in a real one. Default: 1.", 0.01, Playback.MaxSpeed);

    private readonly Option<bool> _rerun =
        new("--rerun") { Description = "Compute the estimates again, and compare them with the motes'." };

    private readonly Option<string[]> _set = Flags.Set("Rerun with another setting, such as filter.particles=500.");
    private readonly Option<string?> _out = Flags.Text("--out", "track.csv", "Write the track, in place of showing the map.");
    private readonly Option<string?> _readings = Flags.Text("--readings", "CSV", "Write the readings, for track and calibrate.");
    private readonly Option<string?> _health = Flags.Text("--health", "CSV", "Write the health reports.");
    private readonly Option<string?> _fieldOut = Flags.Text("--field", "field.json", "Write the deployment.");

    public ReplayCommand(Terminal terminal)
        : base("replay", "Play a log on the map, export it, or rerun its readings.", terminal)
    {
        Add(_log);
        this.AddAll(_rerun, _set, _out, _readings, _health, _fieldOut, JsonOption, _speed);
        _map = new MapOptions(this);
        _mqtt = new MqttOptions(this);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_log);
        string[] outputs = [.. new[] { _out, _readings, _health, _fieldOut }.Select(parsed.GetValue).OfType<string>()];
        foreach ((int i, string output) in outputs.Index())
        {
            OutputFile.RefuseToOverwrite(output, [path, .. outputs[..i]]);
        }

        if (_mqtt.IsAsked(parsed) && (outputs.Length != 0 || parsed.GetValue(JsonOption)))
        {
            throw new InputException("--mqtt publishes a log as it plays. Export it in another run.");
        }

        LogReader log = new(path) { Cancellation = cancellation };
        Deployment recorded = log.Header.Deployment;
        string[] changes = parsed.GetValue(_set) ?? [];
        Deployment settings = DeploymentFile.Parse(DeploymentFile.ToJson(recorded), path, changes);
        bool reruns = parsed.GetValue(_rerun) || changes.Length != 0;
        bool isSame = DeploymentFile.ToJson(settings) == DeploymentFile.ToJson(recorded);
        ExactRerun? exact = reruns && isSame && FreeRerun.GatewayFilters(log.Plan) ? new(log.Plan) : null;
        FreeRerun? free = reruns && exact is null ? new(log.Plan, settings, new Seeds(log.Header.Seed, 0)) : null;
        IEnumerable<GatewayEvent> Events() => exact?.Apply(log.Events()) ?? free?.Apply(log.Events()) ?? log.Events();

        // What may yet be refused is tried first, so that bad input leaves no file.
        _ = Events().FirstOrDefault();
        CheckRecordVersions(log, path);
        if (parsed.GetValue(_readings) is not null)
        {
            RefuseWithoutReadings(log, path);
        }

        if (parsed.GetValue(_fieldOut) is { } field && OutputFile.HoldsOtherText(field, DeploymentFile.ToJson(settings)))
        {
            throw new InputException(
                $"{field}: this file would be lost, and a log's deployment has no hardware section. Give --field another name.");
        }

        Export(parsed, _readings, writer => RecordingCsv.Write(writer, LogExport.Readings(log)));
        Export(parsed, _health, writer => LogExport.WriteHealth(writer, log.Events()));
        Export(parsed, _fieldOut, writer => writer.Write(DeploymentFile.ToJson(settings)));
        LogTally tally = new();
        if (!Export(parsed, _out, writer => TrackCsv.Write(writer, LogExport.Track(tally.Watch(Events())))))
        {
            _ = tally.Watch(Events()).Count();
        }

        Report(parsed, path, new(
            recorded.Name, recorded.Protocol, exact is not null ? "exact" : free is not null ? "central" : "none",
            tally.DurationS, tally.Estimates, tally.LostRecords, log.SkippedBytes,
            exact?.Same, exact?.Different, exact?.NotRerun));
        if (outputs.Length == 0 && !parsed.GetValue(JsonOption))
        {
            using Playback playback = new(log, Events, parsed.GetValue(_speed) ?? 1);
            using MqttOutlet? outlet = _mqtt.Publish(parsed, Terminal, log.Plan.Field, playback.Snapshot, "-replay");
            using MapServer server = _map.Serve(parsed, Terminal, log.Plan.Field, playback.Snapshot, playback);
            cancellation.WaitHandle.WaitOne();
        }
    }

    /// <summary>A monitor records even what it cannot read, for a newer program to replay.</summary>
    private void CheckRecordVersions(LogReader log, string path)
    {
        if (log.Events().OfType<UnreadableEvent>().FirstOrDefault() is not { } unreadable)
        {
            return;
        }

        string cause = $"records are of version {unreadable.Version}, and this program reads {RecordWriter.Version}";
        if (!log.Events().OfType<StepEvent>().Any())
        {
            throw new InputException($"{path}: its {cause}. Update nanomote.");
        }

        Terminal.Warn($"{path}: some {cause}. They are left out until you update nanomote.");
    }

    private static void RefuseWithoutReadings(LogReader log, string path)
    {
        if (!LogExport.Readings(log).Any())
        {
            throw new InputException($"{path}: this log holds no readings. Record with monitor --survey, or set "
                + "monitor.forward_readings and provision again.");
        }
    }

    private static bool Export(ParseResult parsed, Option<string?> option, Action<TextWriter> write)
    {
        if (parsed.GetValue(option) is not { } path)
        {
            return false;
        }

        OutputFile.Write(path, write);
        return true;
    }

    private void Report(ParseResult parsed, string path, ReplaySummary summary)
    {
        if (summary.DifferentEstimates > 0)
        {
            Terminal.Warn($"{summary.DifferentEstimates:N0} estimates are not the motes'. They ran another version, or were "
                + "provisioned with other settings than monitor was given.");
        }

        Print(parsed, summary, () => Terminal.Figures(
            $"{path}: {summary.DurationS:N0} s of {summary.Field}, under {summary.Protocol}",
            (summary.Rerun == "central" ? "Estimates of one filter run over its readings" : "Estimates",
                $"{summary.Estimates:N0}"),
            ("Rerun, and the same bit for bit", summary.SameEstimates is { } same ? $"{same:N0}" : null),
            ("Not rerun: no start or readings in the log", summary.NotRerunEstimates is > 0 and var kept ? $"{kept:N0}" : null),
            ("Records missing", $"{summary.LostRecords:N0}"),
            ("Bytes torn or damaged", $"{summary.SkippedBytes:N0}")));
    }

    /// <summary>What <c>replay --json</c> prints. The last three are there after an exact rerun.</summary>
    private sealed record ReplaySummary(
        string Field, string Protocol, string Rerun, double DurationS, long Estimates, long LostRecords, long SkippedBytes,
        long? SameEstimates, long? DifferentEstimates, long? NotRerunEstimates);
}
