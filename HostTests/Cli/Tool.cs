using System.Text.Json;
using NanoMote.Cli;

namespace NanoMote.HostTests.Cli;

/// <summary>Runs <c>nanomote</c> in this process, with a folder of its own for files.</summary>
internal sealed class Tool : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nanomote-");

    public static Outcome Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int status = CommandLine.RunAsync(args, new Terminal(output, error)).GetAwaiter().GetResult();
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed, with <c>--json</c>.</summary>
    public static JsonElement Json(params string[] args)
    {
        Outcome outcome = Run([.. args, "--json"]);
        Assert.True(outcome.Status == 0, outcome.Error);
        return JsonElement.Parse(outcome.Output);
    }

    public string PathOf(string name) => Path.Join(_folder.FullName, name);

    /// <summary>Writes a file, and gives its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}

internal sealed record Outcome(int Status, string Output, string Error);

internal static class JsonFigures
{
    public static double Figure(this JsonElement json, string name) => json.GetProperty(name).GetDouble();
}
