using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using NanoMote.Cli;

namespace NanoMote.HostTests.Monitor;

/// <summary><c>nanomote</c> in a process of its own, which is killed at the end.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly ConcurrentQueue<string?> _lines = new();
    private readonly Process _process;

    public ToolProcess(params string[] args)
    {
        _process = Process.Start(new ProcessStartInfo(RehearseCommand.Host, [typeof(CommandLine).Assembly.Location, .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', _lines);

    /// <summary>Waits until the output matches, and gives the pattern's group.</summary>
    public async Task<string> Said(string pattern)
    {
        await Polling.Until(pattern, () => Regex.IsMatch(Output, pattern) || _process.HasExited);
        Assert.Matches(pattern, Output);
        return Regex.Match(Output, pattern).Groups[1].Value;
    }

    public void Type(string line) => _process.StandardInput.WriteLine(line);

    public async Task<int> Ended()
    {
        await Polling.Until("the tool to end", () => _process.HasExited);
        return _process.ExitCode;
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
