using System.Runtime.Versioning;
using NanoMote.Firmware;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Firmware;
using NanoMote.Monitor;

namespace NanoMote.HostTests.Provisioning;

/// <summary>
/// Puts a pseudo-terminal in the place of the fake nanoff's port. Whatever program is deployed runs on a fake chip, with the
/// files that the board was given, and what comes out of the chip's USB port comes out of the terminal. It is played again and
/// again, so that no test depends on when the port is opened.
/// </summary>
[UnsupportedOSPlatform("windows")]
internal sealed class FakeUsbBoard : IDisposable
{
    private readonly PseudoTerminal _terminal = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Tool _tool;
    private readonly FakeNanoff _nanoff;
    private readonly Task _playing;
    private volatile byte[] _output = [];

    public FakeUsbBoard(Tool tool, FakeNanoff nanoff)
    {
        (_tool, _nanoff) = (tool, nanoff);
        File.Delete(nanoff.Port);
        File.CreateSymbolicLink(nanoff.Port, _terminal.Path);
        tool.Write("live", "");
        _playing = Task.Factory.StartNew(Play, TaskCreationOptions.LongRunning);
    }

    /// <summary>Called for each chip before it boots, with the release of its runtime.</summary>
    public Action<FakeChip, string> Prepare { get; set; } = (_, _) => { };

    /// <summary>Switches these boards on together in one room, each at its place, and connects the first.</summary>
    public void RunNetwork(IEnumerable<(int Board, double X, double Y)> boards, double seconds)
    {
        FakeRoom room = new();
        FakeChip[] chips = [.. boards.Select(board => Load(room, board.Board, board.X, board.Y))];
        Array.ForEach(chips, chip => room.At(37_000L * Array.IndexOf(chips, chip), chip.Boot));
        room.Run(seconds);
        _output = [.. chips[0].Serial.Usb];
    }

    public void Dispose()
    {
        _stop.Cancel();
        _playing.Wait();
        _stop.Dispose();
        _terminal.Dispose();
    }

    private string Read(int board, string file) => File.ReadAllText(_nanoff.On(board, file)).Trim();

    private FakeChip Load(FakeRoom room, int board, double x, double y)
    {
        FakeChip chip = new(room, () => Bench.Images[Read(board, "program")](), x, y);
        foreach (string file in Directory.GetFiles(_nanoff.On(board, ""), "nanomote-*"))
        {
            chip.Files[$@"I:\{Path.GetFileName(file)}"] = File.ReadAllBytes(file);
        }

        Prepare(chip, Read(board, "release"));
        return chip;
    }

    private byte[] Boot(int board)
    {
        FakeChip chip = Load(new FakeRoom(), board, 0, 0);
        Declarations.Chip.Current = chip;
        switch (Read(board, "program"))
        {
            case "Check":
                new CheckRound(chip).Run(EspNowRadio.Create);
                break;
            case "CheckUdp":
                new CheckRound(chip).Run(UdpRadio.Create);
                break;
            case "CheckDigests":
                ConformanceCheck.Round(result => chip.Print($"check: {result}"));
                break;
            default:
                chip.Boot();
                chip.Room.Run(5);
                break;
        }

        return [.. chip.Serial.Usb];
    }

    /// <summary>The script waits for "booting" to go, for as long as "live" is there.</summary>
    private void Play()
    {
        try
        {
            for (int at = 0; !_stop.Token.WaitHandle.WaitOne(20);)
            {
                if (File.Exists(_tool.PathOf("booting")))
                {
                    (_output, at) = (Boot(_nanoff.Connected), 0);
                    File.Delete(_tool.PathOf("booting"));
                }

                byte[] output = _output;
                at = at < output.Length ? at : 0;
                int count = Math.Min(256, output.Length - at);
                _terminal.Write(output.AsSpan(at, count));
                at += count;
            }
        }
        finally
        {
            File.Delete(_tool.PathOf("live"));
        }
    }
}
