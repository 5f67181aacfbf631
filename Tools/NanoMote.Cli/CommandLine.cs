using System.CommandLine;
using NanoMote.Deployments;

namespace NanoMote.Cli;

/// <summary>The <c>nanomote</c> tool: its commands and its exit statuses.</summary>
internal static class CommandLine
{
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        RootCommand root = new("Tracks a target with cheap wireless motes: on a laptop first, then on ESP32 boards.")
        {
            new InitCommand(terminal),
            new SimulateCommand(terminal),
            new CalibrateCommand(terminal),
            new SurveyCommand(terminal),
            new TrackCommand(terminal),
            new LocateCommand(terminal),
            new CostCommand(terminal),
            new BoundCommand(terminal),
            new ReproduceCommand(terminal),
            new ProvisionCommand(terminal),
            new FirmwareCommand(terminal),
            new FlashCommand(terminal),
            new CheckCommand(terminal),
            new MonitorCommand(terminal),
            new ReplayCommand(terminal),
            new RehearseCommand(terminal),
            new VirtualMoteCommand(terminal),
        };

        // Without a replacer, a file name that starts with @ stays a file name.
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Errors.Count > 0 || UsageFault.OptionTakenAsValue(parsed) is not null
                ? throw UsageFault.Of(parsed)
                : await parsed.InvokeAsync(
                    new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false }, cancellation);
        }
        catch (InputException fault)
        {
            await terminal.Error.WriteLineAsync($"nanomote: {fault.Message}");
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            await terminal.Error.WriteLineAsync("nanomote: stopped.");
            return Interrupted;
        }
    }
}
