using NanoMote.Calibration;
using NanoMote.Deployments;

namespace NanoMote.Cli;

/// <summary>A survey's files. Each row is appended as it comes, so they can be fitted however the recording ended.</summary>
internal sealed class SurveyFolder
{
    private readonly string _folder;
    private readonly Terminal _terminal;
    private readonly IReadOnlyList<SensorSpec> _sensors;

    public SurveyFolder(string folder, Deployment deployment, Terminal terminal)
    {
        (_folder, Deployment, _terminal) = (folder, deployment, terminal);
        OutputFile.RefuseToOverwrite(FieldPath, deployment.Source);
        _sensors = deployment.Sensors is { } sensors
            && deployment.Models.Values.Any(model => Calibrator.KindOf(model) is not null)
            ? sensors
            : throw new InputException(
                $"{deployment.Source}: a survey fits range and rss sensors that are listed under \"sensors\".");
    }

    public Deployment Deployment { get; }

    private string FieldPath => Path.Join(_folder, "field.json");

    private string SensorsPath => Path.Join(_folder, "sensors.csv");

    private string ReadingsPath => Path.Join(_folder, "readings.csv");

    private string TruthPath => Path.Join(_folder, "truth.csv");

    public void RefuseIfUsed()
    {
        if (new[] { ReadingsPath, TruthPath, SensorsPath, FieldPath }.FirstOrDefault(Path.Exists) is { } used)
        {
            throw new InputException(
                $"{used}: this file would be lost. Give --out another folder, or add --fit to fit this one.");
        }
    }

    public void Begin()
    {
        RunFolder.Create(_folder);
        OutputFile.Write(SensorsPath, writer => RecordingCsv.Write(writer, _sensors));
        OutputFile.Write(ReadingsPath, writer => RecordingCsv.Write(writer, Array.Empty<Reading>()));
        OutputFile.Write(TruthPath, writer => RecordingCsv.Write(writer, new Truth([])));
    }

    public void Add(Reading reading) => Append(ReadingsPath, writer => RecordingCsv.Write(writer, [reading]));

    public void Add(TruthPoint point) => Append(TruthPath, writer => RecordingCsv.Write(writer, new Truth([point])));

    /// <summary>Fits each model that can be fitted, shows its sensors, and writes the deployment.</summary>
    public void Fit()
    {
        Recording recording = new(ReadingsCsv.Read(ReadingsPath, [.. _sensors.Select(sensor => sensor.Id)], out _), ReadingsPath);
        Truth truth = TruthCsv.Read(TruthPath);
        Deployment field = Deployment;
        foreach (string name in Deployment.Models.Keys)
        {
            if (Calibrator.Refit(field, name, recording, truth, TruthPath) is not { } refit)
            {
                _terminal.Warn($"model {Wording.Quote(name)} is kept: only range and rss models with readings are fitted.");
                continue;
            }

            field = refit.Deployment;
            SensorFigures.Show(_terminal, field.Models[name], refit.Sensors);
            _terminal.Say($"{name}: {SensorFigures.Describe(field.Models[name])}");
            refit.Warnings.ToList().ForEach(_terminal.Warn);
        }

        DeploymentRules.Check(field);
        OutputFile.Write(FieldPath, writer => writer.Write(DeploymentFile.ToShortJson(field)));
        _terminal.Say($"Wrote {FieldPath}. Provision and flash the motes from it.");
    }

    /// <summary>Appends what a writer of whole files gives, less its header.</summary>
    private static void Append(string path, Action<TextWriter> write)
    {
        using StringWriter text = new();
        write(text);
        try
        {
            File.AppendAllText(path, text.ToString().Split('\n', 2)[1]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: it cannot be written ({error.Message}). What is in it can be fitted with --fit.");
        }
    }
}
