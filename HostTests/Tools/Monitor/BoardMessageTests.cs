using System.Text;
using NanoMote.Coding;
using NanoMote.HostTests.Cli;
using NanoMote.Monitor;

namespace NanoMote.HostTests.Monitor;

public class BoardMessageTests
{
    [Theory]
    [InlineData("nanoMote: mote s1, image Sensor\r\n", "nanoMote: mote s1, image Sensor")]
    [InlineData("\0\u0080noise\u0001nanoMote: mote åM, image Leader\r\n", "nanoMote: mote åM, image Leader")]
    [InlineData("nanoMote: mote \u001b[2J\n", "nanoMote: mote ?[2J")]
    [InlineData("    ++++ Exception System.Exception\r\n", "    ++++ Exception System.Exception")]
    [InlineData("noise with \u0001 in it\nshort\n", null)]
    [InlineData("nanoMote: unfinished", null)]
    public void A_line_is_found_as_soon_as_it_has_ended_and_is_safe_to_print(string bytes, string? line) =>
        Assert.Equal(line, Scan(Encoding.UTF8.GetBytes(bytes)).Lines.SingleOrDefault());

    [Fact]
    public void Text_in_a_record_is_no_message_and_a_message_costs_no_record()
    {
        RecordWriter writer = new();
        byte[] payload = "nanoMote: in a record\n"u8.ToArray();
        byte[] record = writer.Bytes[..writer.Finish(RecordKind.Health, payload, 0, payload.Length)];

        (List<string> lines, int records) = Scan([.. record, .. "nanoMote: between\r\n"u8, .. record]);

        Assert.Equal(("nanoMote: between", 2), (Assert.Single(lines), records));
    }

    [SkippableFact]
    public async Task Monitor_prints_what_a_board_on_its_port_says()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        using PseudoTerminal line = new();

        Task<Outcome> run = Task.Factory.StartNew(
            () => Tool.Run("monitor", "test-grid", "--serial", line.Path, "--for", "3", "--listen", "127.0.0.1:0"),
            TaskCreationOptions.LongRunning);
        while (await Task.WhenAny(run, Task.Delay(50)) != run)
        {
            line.Write("nanoMote: halted: fault 1.\r\n"u8);
        }

        Assert.Contains("board: nanoMote: halted: fault 1.\n", (await run).Output, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData(false, false, 921600)]
    [InlineData(true, false, 115200)]
    [InlineData(true, true, 921600)]
    public async Task The_next_rate_is_tried_only_after_bytes_that_made_no_sense(bool bytesCome, bool makeSense, int baud)
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        using PseudoTerminal line = new();
        long nowMs = 0;
        using SerialLink link = new(line.Path, 921600, 115200) { Clock = () => nowMs };
        link.Open();
        byte[] buffer = new byte[16];

        line.Write(new byte[bytesCome ? 1 : 0]);
        await Polling.Until("the byte", () => link.Read(buffer) == (bytesCome ? 1 : 0));
        if (makeSense)
        {
            link.ConfirmSettings();
        }

        nowMs = 60_000;
        link.Read(buffer);

        Assert.EndsWith($" at {baud} baud", link.Name, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_port_in_use_gets_one_message_with_the_cure()
    {
        Skip.If(OperatingSystem.IsWindows() || Environment.IsPrivilegedProcess, "It needs a terminal, and no root.");
        using PseudoTerminal line = new();
        using SerialLink other = new(line.Path, 115200);
        other.Open();

        Outcome outcome = Tool.Run("monitor", "test-grid", "--serial", line.Path, "--for", "3", "--listen", "127.0.0.1:0");

        Assert.Single(outcome.Error.Split('\n'), warning => warning.Contains(line.Path, StringComparison.Ordinal));
        Assert.Contains("is in use. Close the program that has it", outcome.Error, StringComparison.Ordinal);
    }

    private static (List<string> Lines, int Records) Scan(byte[] stream)
    {
        MessageScanner messages = new();
        List<string?> lines = [];
        RecordScanner scanner = new(value => lines.Add(messages.Add(value)));
        int records = 0;
        foreach (byte value in stream)
        {
            scanner.Add([value]);
            records += scanner.Next() is null ? 0 : 1;
        }

        return ([.. lines.OfType<string>()], records);
    }
}
