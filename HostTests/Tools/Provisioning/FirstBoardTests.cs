using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text.Json;
using NanoMote.Cli;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Firmware;
using NanoMote.HostTests.Images;

namespace NanoMote.HostTests.Provisioning;

/// <summary>
/// The commands of docs/deploying.md, each a process in an empty folder. .ci/packed-tool names the installed tool in
/// NANOMOTE_TOOL; otherwise it is this build.
/// </summary>
[Collection(Bench.Collection)]
[UnsupportedOSPlatform("windows")]
public sealed class FirstBoardTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [SkippableFact]
    public async Task The_tool_leads_from_an_empty_folder_to_a_track_from_flashed_boards()
    {
        Skip.If(OperatingSystem.IsWindows(), "The fake nanoff is a shell script.");
        FakeNanoff nanoff = new(_tool);
        Directory.CreateDirectory(_tool.PathOf("home"));
        string[] flasher = [.. nanoff.Options[..4], "--feed", StandInFeed.Write(_tool.PathOf("feed"))];

        await Run("init", "test-grid", "--out", "field.json");
        JsonElement manifest = JsonElement.Parse(await Run("provision", "field.json", "--out", "network", "--json"));
        JsonElement[] motes = [.. manifest.GetProperty("motes").EnumerateArray()];
        await Run("firmware", "network", "--out", "network/firmware", flasher[4], flasher[5]);
        foreach ((int i, JsonElement mote) in motes.Index())
        {
            nanoff.Connect(i + 1);
            string flashed = await Run(["flash", "network", "--mote", mote.GetProperty("id").GetString()!, .. flasher]);
            Assert.DoesNotContain("Building", flashed, StringComparison.Ordinal);
        }

        using FakeUsbBoard board = new(_tool, nanoff);
        string report = await Run(["check", "network", "--write", "field.json", .. flasher]);
        Assert.All(["Heap", "Radio", "Sensor", "Speed", "Filters", "Digests"], part => Assert.Matches($"{part} +ok", report));
        Assert.Contains("10 of 10 up to date", await Run(["flash", "network", .. flasher]), StringComparison.Ordinal);

        board.RunNetwork(motes.Select((mote, i) => (i + 1, mote.Figure("x"), mote.Figure("y"))), 15);
        await Run("monitor", "field.json", "--serial", nanoff.Port, "--listen", "0", "--record", "run.log", "--for", "5");
        await Run("replay", "run.log", "--out", "track.csv");
        Assert.Contains("tracking", await File.ReadAllTextAsync(_tool.PathOf("home/track.csv")), StringComparison.Ordinal);
    }

    private async Task<string> Run(params string[] args)
    {
        ProcessStartInfo start = Environment.GetEnvironmentVariable("NANOMOTE_TOOL") is { } installed
            ? new(installed, args)
            : new(RehearseCommand.Host, [typeof(CommandLine).Assembly.Location, .. args]);
        (start.WorkingDirectory, start.RedirectStandardOutput, start.RedirectStandardError) = (_tool.PathOf("home"), true, true);
        using Process process = Process.Start(start)!;
        string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"nanomote {string.Join(' ', args)}\n{string.Concat(said)}");
        return said[0];
    }
}
