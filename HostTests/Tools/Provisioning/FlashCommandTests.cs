using System.Runtime.Versioning;
using System.Text;
using NanoMote.Cli;
using NanoMote.HostTests.Cli;
using NanoMote.Planning;

namespace NanoMote.HostTests.Provisioning;

[UnsupportedOSPlatform("windows")]
public sealed class FlashCommandTests : IDisposable
{
    private readonly Tool _tool = new();
    private readonly Lazy<FakeNanoff> _nanoff;

    public FlashCommandTests() => _nanoff = new(() =>
    {
        Skip.If(OperatingSystem.IsWindows(), "The fake nanoff is a shell script.");
        Provision();
        return new(_tool);
    });

    private FakeNanoff Nanoff => _nanoff.Value;

    private string Folder => _tool.PathOf("net $(x); work");

    public void Dispose() => _tool.Dispose();

    [SkippableFact]
    public void A_walk_that_is_broken_off_resumes_and_leaves_each_board_its_own_files()
    {
        Assert.Contains("input ended", Flash([1, 2, 3]).Error, StringComparison.Ordinal);
        _tool.Write("pull", "deploy");
        Assert.Equal(2, Flash([4]).Status);
        Outcome rest = Flash([4, 5, 6, 7, 8, 9, 10]);

        Assert.Equal((0, ""), (rest.Status, rest.Error));
        Assert.Contains("10 of 10 up to date", rest.Output, StringComparison.Ordinal);
        Assert.Equal(10, Nanoff.Calls.Count(call => call == "update"));
        foreach ((int i, string id) in "west east s1 s2 s3 s4 s5 s6 s7 s8".Split(' ').Index())
        {
            byte[] file = File.ReadAllBytes(Nanoff.On(i + 1, "nanomote-a.cfg"));
            Assert.Equal(id, Encoding.UTF8.GetString(new LoadedMote(file).File.Id));
            Assert.Equal(file, File.ReadAllBytes(Nanoff.On(i + 1, "nanomote-b.cfg")));
            Assert.Equal(
                File.ReadAllBytes(Nanoff.ImagePath(i < 2 ? "Leader" : "Sensor")), File.ReadAllBytes(Nanoff.On(i + 1, "image")));
        }

        Provision("--particles", "48");
        Assert.Contains("8 of 10 up to date", Flash([], "--dry-run").Output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_board_that_was_not_swapped_is_not_overwritten()
    {
        Assert.Contains("This board is mote \"west\"", Flash([1, 1]).Error, StringComparison.Ordinal);
        Assert.Equal("west"u8, new LoadedMote(File.ReadAllBytes(Nanoff.On(1, "nanomote-a.cfg"))).File.Id);

        Assert.Equal(0, Flash([], "--mote", "east").Status);
        Assert.Contains("1 of 9: gateway \"west\"", Flash([], "--dry-run").Output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_wrong_board_that_does_not_answer_is_known_by_its_boot_loader()
    {
        Flash([1]);
        File.WriteAllText(Nanoff.On(1, "dead"), "");

        Assert.Contains("This board is mote \"west\"", Flash([1]).Error, StringComparison.Ordinal);
        Assert.Single(Nanoff.Calls, "update");
    }

    [SkippableFact]
    public void A_sleeping_mote_is_woken_and_keeps_its_runtime()
    {
        Flash([], "--mote", "s1");
        File.WriteAllText(Nanoff.On(1, "asleep"), "");

        Assert.Equal(0, Flash([], "--mote", "s1").Status);
        Assert.Single(Nanoff.Calls, "update");
    }

    [SkippableTheory]
    [InlineData("update")]
    [InlineData("networkdeployment")]
    [InlineData("filedeployment")]
    [InlineData("deploy")]
    public void A_board_pulled_out_loses_no_counter_leaves_no_key_and_is_finished_by_the_next_run(string step)
    {
        Flash([1]);
        File.WriteAllText(Nanoff.On(1, "nanomote-a.cnt"), "counter");
        _tool.Write("pull", step);

        Outcome broken = Flash([], "--mote", "west", "--runtime-version", "1.17.0.399");

        Assert.Equal(2, broken.Status);
        Assert.Matches(@"\Ananomote: .*has been disconnected. Connect it, and run this again.\n\z", broken.Error);
        Assert.False(File.Exists(_tool.PathOf("config-backup")));
        Assert.Contains("Flashed \"west\"", Flash([1]).Output, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(Nanoff.ImagePath("Leader")), File.ReadAllBytes(Nanoff.On(1, "image")));
        Assert.Equal("counter", File.ReadAllText(Nanoff.On(1, "nanomote-a.cnt")));
    }

    [SkippableTheory]
    [InlineData("busy", "Close the program")]
    [InlineData("needs-button", "hold the BOOT button")]
    [InlineData("offline", "Internet")]
    [InlineData("full", "reset button")]
    public void When_a_fault_has_been_removed_the_next_run_goes_on(string fault, string cure)
    {
        Flash([1]);
        _tool.Write(fault, "");
        Assert.Contains(cure, Flash([2]).Error, StringComparison.Ordinal);
        File.Delete(_tool.PathOf(fault));

        Assert.Matches("(?s)1 of 9: .*Flashed \"east\"", Flash([2]).Output);
    }

    [SkippableFact]
    public void A_stored_access_point_is_forgotten_or_warned_of()
    {
        Flash([1]);
        File.WriteAllText(Nanoff.On(1, "ssid"), "home");
        _tool.Write("no-station", "");
        Assert.Contains("could not clear the board's Wi-Fi", Flash([], "--mote", "west").Error, StringComparison.Ordinal);
        File.Delete(_tool.PathOf("no-station"));

        Assert.Equal("", Flash([], "--mote", "west").Error);
        Assert.Equal("", File.ReadAllText(Nanoff.On(1, "ssid")).Trim());
    }

    [SkippableFact]
    public void An_old_chip_starts_with_the_runtime_that_the_message_names()
    {
        Assert.Empty(Nanoff.Calls);
        Provision("--set", "hardware.nanoff_target=ESP32_REV3");
        _tool.Write("old-chip", "");
        Assert.Contains("hardware.nanoff_target, such as ESP32_REV0", Flash([], "--mote", "s1").Error, StringComparison.Ordinal);

        Provision("--set", "hardware.nanoff_target=ESP32_REV0");
        Assert.Equal(0, Flash([], "--mote", "s1").Status);
    }

    [SkippableFact]
    public void A_runtime_without_ESP_NOW_is_cured_by_another_release()
    {
        Assert.Empty(Nanoff.Calls);
        _tool.Write($"natives-{FakeNanoff.Newest}", FakeNanoff.Core);
        Assert.Contains("Give --runtime-version", Flash([], "--mote", "s1").Error, StringComparison.Ordinal);

        Assert.Equal(0, Flash([], "--mote", "s1", "--runtime-version", "1.17.0.399").Status);
    }

    [SkippableFact]
    public void A_replaced_board_is_warned_of_because_its_counter_is_new()
    {
        Assert.Equal("", Flash([], "--mote", "s1").Error);
        Nanoff.Connect(2);

        Assert.Contains("--new-key", Flash([], "--mote", "s1").Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_dry_run_needs_nothing_and_runs_nothing()
    {
        Assert.Empty(Nanoff.Calls);
        string[] before = Directory.GetFileSystemEntries(Folder);
        Outcome outcome =
            Tool.Run("flash", Folder, "--dry-run", "--firmware", _tool.PathOf("none"), "--nanoff", Nanoff.Options[1]);

        Assert.Equal(0, outcome.Status);
        Assert.Matches("--update --target ESP32_REV. --nobackupconfig --verbosity m --serialport PORT", outcome.Output);
        Assert.Contains("has not been built", outcome.Error, StringComparison.Ordinal);
        Assert.Empty(Nanoff.Calls);
        Assert.Equal(before, Directory.GetFileSystemEntries(Folder));
    }

    [SkippableTheory]
    [InlineData("nan off", null, "dotnet tool install -g nanoff")]
    [InlineData("port", null, "there is no such port")]
    [InlineData("NanoMote.Sensor.bin", null, "there is no such firmware image")]
    [InlineData("NanoMote.Sensor.bin", "MZ", "not a whole deployment image")]
    [InlineData("version", "3.0.0", "nanoff 3 has other commands")]
    [InlineData("busy", "", "cannot open the port")]
    [InlineData("full", "", "could not write I:\\nanomote-a.cfg")]
    [InlineData("locked", "", "cannot open the port")]
    [InlineData("needs-button", "", "hold the BOOT button")]
    [InlineData("offline", "", "Check the Internet connection")]
    [InlineData("newest", "2.0.0.1", "nanoff --listtargets")]
    [InlineData("natives", "", "does not start on this board")]
    [InlineData("natives", "  mscorlib v100.5.0.24, checksum 0x1549C856", "lacks the native assembly nanoFramework.EspNow")]
    [InlineData("natives", "  mscorlib v100.5.0.19, checksum 0x445C7AF9",
        "mscorlib with checksum 0x445C7AF9, and the firmware needs 0x1549C856")]
    [InlineData("net $(x); work/motes/003-s1.cfg", "x", "has been altered")]
    [InlineData("net $(x); work/manifest.json", "{", "provision again")]
    [InlineData("net $(x); work/manifest.json", null, "nothing has been provisioned")]
    public void A_fault_is_explained_in_one_line_and_nothing_is_deployed(string file, string? text, string cure)
    {
        Assert.Empty(Nanoff.Calls);
        File.Delete(_tool.PathOf(file));
        if (text is not null)
        {
            _tool.Write(file, text);
        }

        Outcome outcome = Flash([], "--mote", "s1");

        Assert.Equal(2, outcome.Status);
        Assert.Contains(cure, Assert.Single(outcome.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.False(File.Exists(Nanoff.On(1, "image")));
    }

    private void Provision(params string[] more) =>
        Assert.Equal(0, Tool.Run(["provision", "test-grid", "--out", Folder, .. more]).Status);

    private Outcome Flash(int[] boards, params string[] more)
    {
        using StringWriter output = new(), error = new();
        using Hands hands = new(Nanoff, new(boards));
        Task<int> run =
            CommandLine.RunAsync(["flash", Folder, .. Nanoff.Options, .. more], new Terminal(output, error) { In = hands });
        return new(run.GetAwaiter().GetResult(), output.ToString(), error.ToString());
    }

    /// <summary>Connects the next board at each prompt, and presses Enter.</summary>
    private sealed class Hands(FakeNanoff nanoff, Queue<int> boards) : TextReader
    {
        public override string? ReadLine()
        {
            if (!boards.TryDequeue(out int board))
            {
                return null;
            }

            nanoff.Connect(board);
            return "";
        }
    }
}
