using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Cli;

/// <summary>What <c>simulate --out</c> writes: a summary, and one run in the files that <c>calibrate</c> and <c>track</c> read.</summary>
internal static class RunFolder
{
    public static void Write(string folder, RunRecord run, SimulationSummary summary, string input)
    {
        SensorSpec[] sensors = [.. run.Field.SensorSpecs];
        (string Name, Action<TextWriter> Write)[] files =
        [
            ("summary.json", writer => writer.WriteLine(Terminal.ToJson(summary))),
            ("sensors.csv", writer => RecordingCsv.Write(writer, sensors)),
            ("readings.csv", writer => RecordingCsv.Write(writer, run.Readings)),
            ("truth.csv", writer => RecordingCsv.Write(writer, run.Truth)),
            ("track.csv", writer => TrackCsv.Write(writer, run.Track)),
        ];

        // A folder with a recording in it, but no summary, is the user's own.
        string[] paths = [.. files.Select(file => Path.Join(folder, file.Name))];
        if (!File.Exists(paths[0]) && paths.FirstOrDefault(File.Exists) is { } recorded)
        {
            throw new InputException($"{recorded}: this file is not from a simulation and would be lost. Give --out another folder.");
        }

        Array.ForEach(paths, path => OutputFile.RefuseToOverwrite(path, input));
        Create(folder);
        for (int i = 0; i < files.Length; i++)
        {
            OutputFile.Write(paths[i], files[i].Write);
        }
    }

    private static void Create(string folder)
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
