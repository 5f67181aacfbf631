using NanoMote.Deployments;
using NanoMote.Reports;
using NanoMote.Simulation;

namespace NanoMote.Cli;

/// <summary>
/// What <c>simulate --out</c> writes: a summary, and one run in the files that <c>calibrate</c> and <c>track</c> read.
/// </summary>
internal static class RunFolder
{
    /// <summary>Writes each study to its folder, once all of them are known to be safe to write. Gives the paths.</summary>
    public static List<string> Write(IReadOnlyList<(string Folder, Study Study)> outputs, string input)
    {
        List<string> written = [];
        foreach ((string folder, Study study) in outputs)
        {
            string[] paths = [.. Files(study).Select(file => Path.Join(folder, file.Name))];
            Check(paths, input);
            written.AddRange(paths);
        }

        foreach ((string folder, Study study) in outputs)
        {
            Create(folder);
            Array.ForEach(Files(study), file => OutputFile.Write(Path.Join(folder, file.Name), file.Write));
        }

        return written;
    }

    /// <summary>Writes one page for all the studies, and a map in the folder of each.</summary>
    public static void WriteReport(string folder, IReadOnlyList<(string Folder, Study Study)> outputs, ReportFiles files)
    {
        ReportedRun[] runs = [.. outputs.Select(output => ReportedRun.Of(output.Study))];
        SimulationSummary any = outputs[0].Study.Summary;
        string particles = Titles.Particles(", ", runs.Select(run => run.Field.Deployment));
        string subtitle = $"Simulated: {any.Runs:N0} × {any.Steps:N0} steps{particles}, seed {any.Seed}."
            + (any.Runs > 1 ? " The map shows the first run; the error over time is the root mean square of all." : "");
        Curve[] bounds = outputs[0].Study.Bound is { } bound ? [new("Cramér-Rao bound", bound)] : [];
        files.WritePage(Path.Join(folder, "report.html"), new(any.Field, subtitle, runs) { References = bounds });
        for (int i = 0; i < runs.Length; i++)
        {
            files.WriteMap(Path.Join(outputs[i].Folder, "map.svg"), runs[i]);
        }
    }

    private static (string Name, Action<TextWriter> Write)[] Files(Study study) =>
    [
        ("summary.json", writer => writer.WriteLine(Terminal.ToJson(study.Summary))),
        ("sensors.csv", writer => RecordingCsv.Write(writer, study.First.Field.SensorSpecs)),
        ("readings.csv", writer => RecordingCsv.Write(writer, study.First.Readings)),
        ("truth.csv", writer => RecordingCsv.Write(writer, study.First.Truths)),
        ("track.csv", writer => TrackCsv.Write(writer, study.First.Track)),
        ("energy.csv", writer => EnergyCsv.Write(writer, study.Motes)),
    ];

    /// <summary>A folder with a recording in it, but no summary, is the user's own.</summary>
    private static void Check(string[] paths, string input)
    {
        if (!File.Exists(paths[0]) && paths.FirstOrDefault(File.Exists) is { } recorded)
        {
            throw new InputException(
                $"{recorded}: this file is not from a simulation and would be lost. Give --out another folder.");
        }

        Array.ForEach(paths, path => OutputFile.RefuseToOverwrite(path, input));
    }

    public static void Create(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{folder}: this folder cannot be made ({error.Message.TrimEnd('.')}). Give --out another.");
        }
    }
}
