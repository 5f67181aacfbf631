using System.ComponentModel;
using System.Diagnostics;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>Runs nanoFramework's flasher, version 2.5. Arguments go to it as a list, through no shell.</summary>
/// <param name="program">Its path, or its name on the PATH.</param>
/// <param name="port">The board's.</param>
internal sealed class Nanoff(string program, IBoardPort port)
{
    private static readonly TimeSpan _timeout = TimeSpan.FromMinutes(15);

    public IBoardPort Port => port;

    /// <summary>Asks nanoFramework on the board.</summary>
    public string[] Details => Arguments("--nanodevice", "--devicedetails");

    /// <summary>Asks the boot loader in the chip's ROM, whatever is in the flash, and then resets the chip.</summary>
    public string[] ChipDetails => Arguments("--platform", "esp32", "--devicedetails");

    /// <summary>
    /// Above minimal verbosity this moves the console's cursor, which throws when the output is a pipe. The partition with the
    /// mote's files is left alone. nanoff's backup would copy it, key and all, to a temporary file that a failure leaves
    /// behind, and then write it back, during which a pulled cable would lose the frame counter.
    /// </summary>
    public string[] Update(string target, string? version) => Arguments(
    [
        "--update", "--target", target, .. version is null ? [] : new[] { "--fwversion", version },
        "--nobackupconfig", "--verbosity", "m",
    ]);

    public string[] SendFiles(string listPath) => Arguments("--filedeployment", listPath);

    public string[] SetNetwork(string settingsPath) => Arguments("--networkdeployment", settingsPath);

    // The form with --target writes at an address that is wrong for the classic ESP32.
    public string[] Deploy(string imagePath) => Arguments("--nanodevice", "--deploy", "--image", imagePath);

    /// <summary>A command line, for reading.</summary>
    public string Show(string[] arguments) =>
        string.Join(' ', arguments.Prepend(program).Select(word => word.Contains(' ') ? $"\"{word}\"" : word));

    /// <summary>Gives all that it printed, and passes each line on as it comes. A failure is explained and thrown.</summary>
    public string Require(string[] arguments, Action<string>? onLine, CancellationToken cancellation)
    {
        (int status, string output) = Run(arguments, onLine, cancellation);
        return status == 0 ? output : throw Fault(NanoffFault.Explain(status, output));
    }

    /// <summary>A fault of the board. If it has been pulled out, that is the cause, whatever it looked like.</summary>
    public InputException Fault(string problem) => new($"{port.Name}: {(port.IsPresent ? problem : NanoffFault.PulledOut)}");

    public (int Status, string Output) Run(string[] arguments, Action<string>? onLine, CancellationToken cancellation)
    {
        ProcessStartInfo start = new(program, arguments);
        start.Environment["NANOFRAMEWORK_TELEMETRY_OPTOUT"] = "1";
        try
        {
            return ChildProcess.Run(start, onLine, _timeout, cancellation);
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            throw new InputException(
                $"{program}: it cannot be started. Install it with \"{NanoffFault.Install}\", or give --nanoff its path.");
        }
        catch (TimeoutException)
        {
            throw Fault(
                $"nanoff had not finished after {_timeout.TotalMinutes} minutes. Reconnect the board, and run this again.");
        }
    }

    // The version check asks GitHub at every run, and recommends a version with other commands.
    private string[] Arguments(params string[] operation) =>
        [.. operation, "--serialport", port.Name, "--suppressnanoffversioncheck"];
}
