using System.Text;
using NanoMote.Deployments;
using NanoMote.HostTests.Cli;
using NanoMote.Provisioning;

namespace NanoMote.HostTests.Provisioning;

/// <summary>Consoles that a fake chip does not produce, and the files that the results are written into.</summary>
public class CheckReportTests
{
    private static readonly string[] _round =
    [
        "check: begin", "check: heap 30000", "check: radio 10 0", "check: reading 1 1500", "check: sensor 1 10 1 0",
        "check: speed 1800", "check: tracker 64 30000 200", "check: textbook 64 90000 300",
        "check: end",
    ];

    [Fact]
    public void A_digest_that_differs_fails_even_if_it_was_missed_in_the_first_round()
    {
        string[] lines =
        [
            "check: digest 1 3 same library 0123456789abcdef", "check: digest 2 3 skipped network/tiers 0123456789abcdef",
            "check: end", "check: begin", "check: digest 0 3 differs numerics/fixed 0000000000000000 FAILED, expected more",
        ];

        Finding finding = CheckReport.Digests(new CheckListener(_ => { }).Follow(CheckPrograms.Digests, lines));

        Assert.Equal(FindingKind.Failed, finding.Kind);
        Assert.Matches("^1 of 2 cases differ from the desktop's, first numerics/fixed", finding.Text);
    }

    [Theory]
    [InlineData(5, "check: speed 0", "Speed", "the timer stood still")]
    [InlineData(7, "check: textbook threw CLR_E_NOTIMPL", "Filters", "The check threw CLR_E_NOTIMPL.")]
    public void A_wrong_result_fails_its_part_alone(int at, string line, string subject, string words)
    {
        Finding failed =
            Assert.Single(Findings([.. _round[..at], line, .. _round[(at + 1)..]]), each => each.Kind != FindingKind.Ok);

        Assert.Equal((subject, FindingKind.Failed), (failed.Subject, failed.Kind));
        Assert.Contains(words, failed.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_late_start_noise_and_a_heartbeat_within_a_line_change_nothing()
    {
        string[] noisy = [.. _round[4..], "check: heap 3\uFFFD0", .. _round.Select(line => $"\uFFFD\0{line}check: alive")];

        Assert.Equal(Findings(_round), Findings(noisy));
    }

    [Theory]
    [InlineData(2, "resets while it checks the radio. Its supply sags")]
    [InlineData(5, "resets while it checks the speed. The runtime has crashed")]
    public void A_board_that_keeps_resetting_is_told_where(int lines, string words) => Assert.Contains(
        words, Assert.Throws<InputException>(() => Findings([.. _round[..lines], .. _round[..lines], .. _round])).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(0, "does not start")]
    [InlineData(3, "has stopped answering")]
    public void A_silent_board_is_not_waited_for_for_ever(int lines, string words)
    {
        CheckListener listener = new(_ => { }) { Timeout = TimeSpan.Zero };

        InputException fault = Assert.Throws<InputException>(
            () => listener.Follow(CheckPrograms.EspNow, _round[..lines].Concat(Enumerable.Repeat<string?>(null, int.MaxValue))));

        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", "", "\n")]
    [InlineData("utf-8", "\uFEFF", "\r\n")]
    [InlineData("iso-8859-1", "", "\r")]
    [InlineData("utf-16", "\uFEFF", "\r\n")]
    [InlineData("utf-16BE", "", "\n")]
    public void Writing_a_figure_keeps_every_other_byte_of_the_deployment(string encodingName, string mark, string lineEnd)
    {
        using Tool tool = new();
        Encoding encoding = Encoding.GetEncoding(encodingName);
        string rest = Presets.Text("test-grid").TrimStart()[1..];
        byte[] FileWith(string keys) => encoding.GetBytes($"{mark}// Café {{\n{{{keys}{rest}".ReplaceLineEndings(lineEnd));
        string path = tool.PathOf("field.json");
        File.WriteAllBytes(path, FileWith("\n\t\"microseconds_per_instruction\": /* old */ 9, // mine"));

        DeploymentEdit.Set(path, [(["microseconds_per_instruction"], 1.25), (["heap_bytes_by_target", "A"], 2000)]);
        DeploymentEdit.Set(path, [(["heap_bytes_by_target", "A"], 3000), (["heap_bytes_by_target", "B"], 4000)]);

        Assert.Equal(
            FileWith("\n\t\"heap_bytes_by_target\": { \"B\": 4000, \"A\": 3000 },"
                + "\n\t\"microseconds_per_instruction\": /* old */ 1.25, // mine"),
            File.ReadAllBytes(path));
    }

    [Fact]
    public void A_figure_that_the_deployment_would_refuse_is_not_written()
    {
        using Tool tool = new();
        string path = tool.Write("field.json", Presets.Text("test-grid"));

        Assert.Throws<InputException>(() => DeploymentEdit.Set(path, [(["heap_bytes_by_target", "A"], 5)]));

        Assert.Equal(Presets.Text("test-grid"), File.ReadAllText(path));
    }

    private static IReadOnlyList<Finding> Findings(string[] lines) => new CheckReport(
        new CheckListener(_ => { }).Follow(CheckPrograms.EspNow, lines), CheckPrograms.EspNow,
        BoardProfile.Find("esp32-devkit"), "ESP32_REV0", "").Findings;
}
