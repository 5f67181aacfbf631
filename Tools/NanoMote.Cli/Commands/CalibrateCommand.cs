using System.CommandLine;
using NanoMote.Calibration;
using NanoMote.Deployments;

namespace NanoMote.Cli;

internal sealed class CalibrateCommand : ToolCommand
{
    private const double MaxHeightM = 10_000;

    private readonly Option<string> _kind = new("--kind")
    {
        HelpName = "rss|range",
        Description = "Whether the readings are signal strengths in dBm or ranges in metres.",
        Required = true,
    };

    private readonly Option<string> _sensors = Flags.RequiredPath("--sensors", "CSV", "id,x,y and optionally z");
    private readonly Option<string> _readings = Flags.RequiredPath("--readings", "CSV", "time_s,sensor,value");
    private readonly Option<string> _truth = Flags.RequiredPath("--truth", "CSV", "time_s,x,y, on the readings' clock");

    private readonly Option<double?> _height = Flags.Number<double>(
        "--target-height", "M", "The target's z. Default: the sensors' median.", -MaxHeightM, MaxHeightM);

    private readonly Option<string> _out = Flags.RequiredPath("--out", "field.json", "The file to write.");

    public CalibrateCommand(Terminal terminal)
        : base("calibrate", "Fit a deployment to one recorded walk whose true path is known.", terminal)
    {
        this.AddAll(_kind, _sensors, _readings, _truth, _height, _out, JsonOption);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        SensorKind kind = KindOf(parsed.GetRequiredValue(_kind));
        string sensorsPath = parsed.GetRequiredValue(_sensors);
        string readingsPath = parsed.GetRequiredValue(_readings);
        string truthPath = parsed.GetRequiredValue(_truth);
        string outPath = parsed.GetRequiredValue(_out);
        OutputFile.RefuseToOverwrite(outPath, sensorsPath, readingsPath, truthPath);

        IReadOnlyList<SensorSpec> sensors = SensorsCsv.Read(sensorsPath);
        IReadOnlyList<Reading> readings =
            ReadingsCsv.Read(readingsPath, [.. sensors.Select(sensor => sensor.Id)], out int skipped);
        CalibrationWalk walk = new(
            kind, sensors, readings, TruthCsv.Read(truthPath), parsed.GetValue(_height), readingsPath, truthPath);
        CalibrationResult result =
            Terminal.Work("Replaying the walk", 0, tick => Calibrator.Run(walk, tick, cancellation), cancellation);
        OutputFile.Write(outPath, writer => writer.Write(DeploymentFile.ToShortJson(result.Deployment)));

        string[] warnings = skipped == 0
            ? [.. result.Warnings]
            : [$"{readingsPath}: {skipped:N0} rows have no value and were left out.", .. result.Warnings];
        Print(parsed, Summarise(result, warnings), () => Show(result, outPath));
        Terminal.WarnOfAll(warnings);
    }

    private static SensorKind KindOf(string text) => text switch
    {
        "rss" => SensorKind.Rss,
        "range" => SensorKind.Range,
        _ => throw new InputException(
            $"--kind: {Wording.Quote(text)} cannot be calibrated. {Wording.Suggest(text, ["rss", "range"])}"),
    };

    private static CalibrationSummary Summarise(CalibrationResult result, string[] warnings) => new(
        result.Deployment.Models.Values.Single(), result.Deployment.Target.Motion, result.Deployment.Target.HeightM,
        result.Deployment.StepS, result.Deployment.Filter.Particles, result.Explained, result.Replay.RmseM,
        result.Replay.Coverage, result.Replay.TrackingShare, result.Load.InstructionsPerStep, result.Load.Share,
        result.Sensors, warnings);

    private void Show(CalibrationResult result, string outPath)
    {
        Deployment field = result.Deployment;
        SensorModelSpec model = field.Models.Values.Single();
        SensorFigures.Show(Terminal, model, result.Sensors);
        Terminal.Figures(
            $"Wrote {outPath}",
            ("Sensor model", SensorFigures.Describe(model)),
            ("Variance explained by distance", $"{result.Explained:P1}"),
            ("Target", field.Target.Motion is ConstantVelocitySpec motion
                ? $"{field.Target.HeightM} m high, speed {motion.SpeedMps} m/s, memory {motion.MemoryS} s" : null),
            ("Filter", $"step {field.StepS} s, {field.Filter.Particles} particles, inflation {model.Inflation}"),
            ("RMS error in a replay of this walk", $"{result.Replay.RmseM:G3} m"),
            ("Truth inside the 95 % ellipse", $"{result.Replay.Coverage:P1}"),
            ($"Estimated load on {field.Board}", $"{result.Load.Share:P0} of each step"));
    }

    /// <summary>What <c>calibrate --json</c> prints.</summary>
    private sealed record CalibrationSummary(
        SensorModelSpec Model, MotionSpec Motion, double TargetHeightM, double StepS, int Particles, double ExplainedShare,
        double ReplayRmseM, double EllipseCoverage, double TrackingShare, double LeaderIlPerStep, double BoardLoad,
        IReadOnlyList<SensorReport> Sensors, IReadOnlyList<string> Warnings);
}
