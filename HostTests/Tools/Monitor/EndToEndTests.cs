using System.Collections.Concurrent;
using System.Text.Json;
using NanoMote.HostTests.Cli;
using NanoMote.Monitor;
using NanoMote.Provisioning;
using PuppeteerSharp;

namespace NanoMote.HostTests.Monitor;

/// <summary>
/// Real processes on the real clock. They run when the other tests are done, since motes need their turns on time.
/// </summary>
[CollectionDefinition(nameof(EndToEndTests), DisableParallelization = true)]
[Collection(nameof(EndToEndTests))]
public sealed class EndToEndTests : IDisposable
{
    private const string Markup = "<script>document.title='run'</script>";

    // Four sensors, one of them on the gateway's board, and a second leader to relay.
    private const string Field = $$"""
        {
          "format": 1, "name": "<img src=x>", "step_s": 0.5,
          "area": { "min_x": 0, "min_y": 0, "max_x": 3, "max_y": 2 },
          "target": { "motion": { "kind": "constant-velocity", "speed_mps": 0.3, "memory_s": 4 } },
          "models": { "sonar": { "kind": "range", "sigma_m": 0.03, "max_range_m": 4 } },
          "sensors": [
            { "id": "hub", "x": 0, "y": 0 }, { "id": "{{Markup}}", "x": 0, "y": 2 },
            { "id": "relay", "x": 3, "y": 0 }, { "id": "=1+1", "x": 3, "y": 2 }
          ],
          "leaders": [{ "id": "hub", "x": 0, "y": 0 }, { "id": "relay", "x": 3, "y": 0 }],
          "gateway": "hub", "microseconds_per_instruction": 1, "filter": { "particles": 64 },
          "monitor": { "health_every_s": 1, "checkpoint_every_s": 1 }
        }
        """;

    private static readonly string? _chromium = (
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        from name in (string[])["chromium", "chromium-browser", "google-chrome"]
        select Path.Join(folder, name)).FirstOrDefault(File.Exists);

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [SkippableFact]
    public async Task Virtual_motes_move_the_target_on_the_page_through_a_serial_line()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        Skip.If(_chromium is null, "There is no chromium on PATH. Install it, as .ci/run does.");
        using Mosquitto broker = await Mosquitto.StartAsync();
        (string field, string network, string log) =
            (_tool.Write("field.json", Field), _tool.PathOf("network"), _tool.PathOf("run.log"));
        Assert.Equal(0, Tool.Run("provision", field, "--out", network).Status);
        await using IBrowser browser = await LaunchChromium();
        using ToolProcess motes = new("rehearse", field, "--pty", "--key", network);
        string port = await motes.Said(@"--serial (\S+)");
        using ToolProcess monitor =
            new(["monitor", field, "--serial", port, "--listen", "0", "--record", log, "--survey", network, .. broker.Options]);
        string url = await monitor.Said(@"(http://127\.0\.0\.1:\d+/)");
        IPage page = await browser.NewPageAsync();
        ConcurrentQueue<string> faults = new(), requests = new();
        page.PageError += (_, error) => faults.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        await page.GoToAsync(url);

        const string Dot = "document.querySelector('#map .target.tracking .dot')";
        await Shows(page, $"{Dot} && (window.firstX = {Dot}.cx.baseVal.value, window.firstY = {Dot}.cy.baseVal.value, true)");
        await Shows(page, $"{Dot} && Math.hypot({Dot}.cx.baseVal.value - firstX, {Dot}.cy.baseVal.value - firstY) > 60");
        await Shows(page, "document.querySelectorAll('#map .trail').length > 10 && document.querySelector('#map .ellipse')");
        await Shows(page, $"{Resets} === '0'");

        motes.Type("kill =1+1");
        await Shows(page, "document.querySelector('#troubles').textContent.includes('=1+1 has been silent')");
        motes.Type("start =1+1");
        await Shows(page, $"{Resets} === '1' && {Row("=1+1")}.cells[2].textContent !== 'silent'");

        await Shows(page, Row(Markup));
        Assert.Equal("<img src=x> · nanoMote", await page.GetTitleAsync());
        Assert.Equal(2, await page.EvaluateExpressionAsync<int>("document.scripts.length + document.images.length"));
        Assert.All(requests, request => Assert.StartsWith(url, request, StringComparison.Ordinal));

        const string Topic = "nanomote/%3Cimg%20src%3Dx%3E/hub";
        await broker.Hears($"{Topic}/target/1", "\"tracking\"");
        await broker.Hears($"{Topic}/mote/%3D1%2B1", "\"ok\"");

        motes.Type("quit");
        Assert.Equal(0, await motes.Ended());
        await Shows(page, "document.querySelector('#status').textContent === 'No gateway'");
        monitor.Kill();
        await Shows(page, "document.querySelector('#status').textContent === 'nanomote has stopped'");
        await broker.Hears($"{Topic}/status", "offline");
        Assert.DoesNotContain(Mosquitto.Password, monitor.Output + File.ReadAllText(log), StringComparison.Ordinal);
        Assert.Empty(faults);
        AssertLogIsWhole(log, new ProvisionFolder(network).FindKey()!);
    }

    private static string Resets => $"{Row("=1+1")}?.querySelector('[data-label=Resets]')?.textContent";

    private static string Row(string id) =>
        $"[...document.querySelectorAll('#motes tr')].find(row => row.cells[0].textContent === {JsonSerializer.Serialize(id)})";

    private static async Task Shows(IPage page, string condition)
    {
        using CancellationTokenSource timeout = new(Polling.Limit);
        while (!await page.EvaluateExpressionAsync<bool>($"Boolean({condition})"))
        {
            Assert.False(timeout.IsCancellationRequested, $"The page never showed {condition}. It has:\n"
                + await page.EvaluateExpressionAsync<string>("document.body.innerText"));
            await Task.Delay(200);
        }
    }

    private static Task<IBrowser> LaunchChromium() => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = _chromium,
        Timeout = (int)Polling.Limit.TotalMilliseconds,
        DefaultViewport = new() { Width = 1280, Height = 900 },
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",

            // Chromium will not start its sandbox for root.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    });

    /// <summary>
    /// The monitor was killed. What it recorded reruns exactly, has the survey's samples, and does not have the key.
    /// </summary>
    private static void AssertLogIsWhole(string log, byte[] key)
    {
        JsonElement rerun = Tool.Json("replay", log, "--rerun");
        Assert.InRange(rerun.Figure("same_estimates"), 5, double.MaxValue);
        Assert.Equal(0, rerun.Figure("different_estimates"));
        Assert.NotEmpty(new LogReader(log).Events().OfType<SampleEvent>());
        Assert.Equal(-1, File.ReadAllBytes(log).AsSpan().IndexOf(key));
        Assert.DoesNotContain(Convert.ToHexString(key), File.ReadAllText(log), StringComparison.OrdinalIgnoreCase);
    }
}
