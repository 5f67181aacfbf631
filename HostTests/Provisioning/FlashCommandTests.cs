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
        _tool.Write("unplugged", "");
        Assert.Equal(2, Flash([4]).Status);
        File.Delete(_tool.PathOf("unplugged"));
        Outcome rest = Flash([4, 5, 6, 7, 8, 9, 10]);

        Assert.Equal((0, ""), (rest.Status, rest.Error));
        Assert.Contains("10 of 10 up to date", rest.Output, StringComparison.Ordinal);
        Assert.Equal(10, Nanoff.Calls.Count(call => call.StartsWith("--update", StringComparison.Ordinal)));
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
        Assert.Contains("--update --target ESP32_REV3 --serialport PORT", outcome.Output, StringComparison.Ordinal);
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
    [InlineData("unplugged", "", "reset button")]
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
