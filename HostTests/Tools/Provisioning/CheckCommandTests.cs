using System.Runtime.Versioning;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Firmware;
using NanoMote.HostTests.Images;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Provisioning;

/// <summary><c>check</c> and <c>flash</c> with a board that runs what they deploy, and whose console they read.</summary>
[Collection(Bench.Collection)]
[UnsupportedOSPlatform("windows")]
public sealed class CheckCommandTests : IDisposable
{
    private readonly Tool _tool = new();
    private readonly Lazy<FakeNanoff> _nanoff;
    private readonly Lazy<FakeUsbBoard> _board;

    public CheckCommandTests()
    {
        _nanoff = new(() =>
        {
            Skip.If(OperatingSystem.IsWindows(), "The fake nanoff is a shell script.");
            Assert.Equal(0, Tool.Run("init", "test-grid", "--out", Field).Status);
            Provision();
            return new(_tool);
        });
        _board = new(() => new(_tool, Nanoff));
    }

    private FakeNanoff Nanoff => _nanoff.Value;

    private FakeUsbBoard Board => _board.Value;

    private string Field => _tool.PathOf("field.json");

    private string Network => _tool.PathOf("network");

    private string Program => File.ReadAllText(Nanoff.On(1, "program")).Trim();

    public void Dispose()
    {
        if (_board.IsValueCreated)
        {
            Board.Dispose();
        }

        _tool.Dispose();
    }

    [SkippableFact]
    public void A_new_board_is_checked_with_nothing_but_its_port()
    {
        Outcome outcome = Run("check");

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Matches(@"Heap +ok +23,456 bytes are free", outcome.Output);
        Assert.Matches(@"Radio +ok +It opened, listened and sent 10 frames", outcome.Output);
        Assert.Matches(@"Sensor +skipped +The board's configuration has no wired sensor", outcome.Output);
        Assert.Matches(@"Speed +ok +An instruction takes 4\.(2|199) microseconds.* assume 3\. Steps may", outcome.Output);
        Assert.Matches(@"step takes 50\.0 ms, .* 200\.0 ms\. Their mean errors are 0\.\d\d and 0\.\d\d m", outcome.Output);
        Assert.Matches(@"Digests +ok +\d\d cases give the desktop's digests, bit for bit\. \d\d more do not fit", outcome.Output);
    }

    [SkippableFact]
    public void A_mote_is_checked_only_with_its_folder_and_is_then_put_back()
    {
        Assert.Equal(0, Tool.Run(["flash", Network, "--mote", "s1", .. Nanoff.Options]).Status);
        Board.Prepare = (chip, _) => chip.Room.Target = _ => (2, 0);
        Assert.Contains("nanomote check network", Run("check").Error, StringComparison.Ordinal);
        Assert.Equal("Sensor", Program);

        Outcome outcome = Run("check", Network, "--quick");

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Matches(@"The sensor reads 1\.99\d m", outcome.Output);
        Assert.Matches(@"Sensor +ok +10 readings in 10 tries", outcome.Output);
        Assert.Equal("Sensor", Program);
        Assert.Contains("1 of 10 up to date", Run("flash", Network, "--dry-run").Output, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData(true, 2.0, "no pulse on the echo pin")]
    [InlineData(false, 9.0, "Put something in front of it")]
    public void A_sensor_that_fails_is_explained_and_leaves_its_mote_due(bool unplugged, double metres, string cure)
    {
        Assert.Contains("Add --mote", Run("check", Network).Error, StringComparison.Ordinal);
        Board.Prepare = (chip, _) => (chip.Pins.IsUnplugged, chip.Room.Target) = (unplugged, _ => (metres, 0));

        Outcome outcome = Run("check", Network, "--mote", "s1", "--quick");

        Assert.Equal(2, outcome.Status);
        Assert.Matches($"Sensor +failed .*{cure}", outcome.Output);
        Assert.Contains("The check failed: sensor.", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("0 of 10 up to date", Run("flash", Network, "--dry-run").Output, StringComparison.Ordinal);

        Board.Prepare = (_, _) => { };
        Assert.Equal(0, Run("check", Network, "--quick").Status);
    }

    [SkippableFact]
    public void A_board_pulled_out_during_the_check_gets_one_message_and_flash_puts_its_mote_back()
    {
        string port = Nanoff.Port, terminal = "";
        Board.Prepare = (_, _) =>
        {
            terminal = new FileInfo(port).LinkTarget!;
            File.Delete(port);
        };

        Assert.Equal($"nanomote: {port}: {NanoffFault.PulledOut}\n", Run("check", Network, "--mote", "west").Error);

        Board.Prepare = (_, _) => { };
        File.CreateSymbolicLink(port, terminal);
        Assert.Contains("1 of 10: gateway", Run("flash", Network, "--dry-run").Output, StringComparison.Ordinal);
        Assert.Equal(0, Run("flash", Network, "--mote", "west").Status);
        Assert.Equal("Leader", Program);
    }

    [SkippableFact]
    public void What_is_written_into_the_deployment_is_what_provision_then_plans_with()
    {
        Board.Prepare = (chip, _) => chip.FreeHeapBytes = 2000;

        Outcome outcome = Run("check", "--quick", "--write", Field);

        Assert.Contains("A mote may run out of memory", outcome.Output, StringComparison.Ordinal);
        BoardProfile measured = BoardProfile.Of(DeploymentFile.Load(Field, []));
        int heapBytes = 2000 + CheckPrograms.ResidentBytes(CheckPrograms.EspNow);
        Assert.Equal(CheckRound.MicrosecondsPerInstruction, measured.MicrosecondsPerInstruction, 0.0015);
        Assert.Equal(heapBytes, measured.HeapBytesUnder(measured.NanoffTarget));
        Tool.Refuses(["provision", Field, "--out", Network], $"{heapBytes:N0}");
        Assert.DoesNotContain("may", Run("check", "--quick", "--write", Field).Output, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("check", "s1")]
    [InlineData("flash", "s1")]
    [InlineData("flash", "west")]
    public void A_runtime_whose_ESP_NOW_is_faulty_is_found_and_another_release_cures_it(string command, string mote)
    {
        Board.Prepare = (chip, release) => chip.EspNow.HasFaultyRead = release == FakeNanoff.Newest;

        Outcome faulty = Run(command, Network, "--mote", mote);

        Assert.Equal(2, faulty.Status);
        Assert.Matches($"radio failure.*{FakeNanoff.Newest}. Give --runtime-version another", faulty.Output + faulty.Error);
        Assert.Contains("0 of 10 up to date", Run("flash", Network, "--dry-run").Output, StringComparison.Ordinal);
        Assert.Equal(0, Run(command, Network, "--mote", mote, "--runtime-version", "1.17.0.399").Status);
    }

    [SkippableFact]
    public void Udp_is_the_way_round_a_faulty_ESP_NOW()
    {
        Board.Prepare = (chip, _) => chip.EspNow.HasFaultyRead = true;
        Assert.Contains(DeviceDetails.UdpCure, Run("check", Network, "--mote", "s1", "--quick").Output, StringComparison.Ordinal);

        Provision(
            "--set", "hardware.radio=udp", "--set", $"hardware.wifi_ssid={FakeRoom.Ssid}",
            "--secrets", _tool.Write("secret", FakeRoom.Password));
        Outcome outcome = Run("check", Network, "--quick");

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Equal("SensorUdp", Program);
    }

    [SkippableFact]
    public void Flash_replaces_a_faulty_runtime_that_it_found_on_the_board()
    {
        Assert.Equal(0, Tool.Run(["flash", Network, "--mote", "s1", "--runtime-version", "1.17.0.1", .. Nanoff.Options]).Status);
        Board.Prepare = (chip, release) => chip.EspNow.HasFaultyRead = release != FakeNanoff.Newest;

        Outcome outcome = Run("flash", Network, "--mote", "s1");

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Equal(FakeNanoff.Newest, File.ReadAllText(Nanoff.On(1, "release")).Trim());
    }

    [SkippableFact]
    public void Flash_builds_an_image_that_is_missing_or_stale_and_no_other()
    {
        string[] flash =
            ["flash", Network, "--mote", "s1", .. Nanoff.Options[..4], "--feed", StandInFeed.Write(_tool.PathOf("feed"))];
        string image = Path.Join(Network, "firmware", "NanoMote.Sensor.bin");
        Assert.Contains("Building Sensor.", Tool.Run(flash).Output, StringComparison.Ordinal);
        byte[] built = File.ReadAllBytes(image);
        Assert.DoesNotContain("Building", Tool.Run(flash).Output, StringComparison.Ordinal);

        File.WriteAllBytes(image, built[..^4]);

        Assert.Contains("Building Sensor.", Tool.Run(flash).Output, StringComparison.Ordinal);
        Assert.Equal(built, File.ReadAllBytes(Nanoff.On(1, "image")));
    }

    [SkippableFact]
    public void Bad_options_are_refused_before_the_board_is_touched()
    {
        Tool.Refuses(["check"], "--port");
        Tool.Refuses(["check", "--mote", "s1", .. Nanoff.Options], "network's folder");
        Tool.Refuses(["check", "--write", "test-grid", .. Nanoff.Options], "nanomote init test-grid");
        Tool.Refuses(["check", Network, "--board", "esp32-c3", .. Nanoff.Options], "Leave out --board");
        Assert.Empty(Nanoff.Calls);
    }

    private void Provision(params string[] more) =>
        Assert.Equal(0, Tool.Run(["provision", Field, "--out", Network, .. more]).Status);

    private Outcome Run(params string[] args)
    {
        _ = Board;
        return Tool.Run([.. args, .. Nanoff.Options]);
    }
}
