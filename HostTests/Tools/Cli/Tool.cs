using System.Text.Json;
using NanoMote.Cli;
using NanoMote.HostTests.Deployments;

namespace NanoMote.HostTests.Cli;

/// <summary>Runs <c>nanomote</c> in this process, with a folder of its own for files.</summary>
internal sealed class Tool : IDisposable
{
    private readonly Scratch _scratch = new();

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

    /// <summary>Runs a command that must be refused, with nothing but one line that has each of the parts.</summary>
    public static void Refuses(string[] args, params string[] parts)
    {
        Outcome outcome = Run(args);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Matches(@"\Ananomote: [^\n]+\n\z", outcome.Error);
        Assert.All(parts, part => Assert.True(outcome.Error.Contains(part), $"No [{part}] in: {outcome.Error}"));
    }

    public string PathOf(string name) => _scratch.PathOf(name);

    /// <summary>Writes a file, and gives its path.</summary>
    public string Write(string name, string text) => _scratch.Write(name, text);

    public void Dispose() => _scratch.Dispose();
}

internal sealed record Outcome(int Status, string Output, string Error);

internal static class JsonFigures
{
    public static double Figure(this JsonElement json, string name) => json.GetProperty(name).GetDouble();
}
