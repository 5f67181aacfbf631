using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using NanoMote.Deployments;

namespace NanoMote.Provisioning;

/// <summary>Runs nanoFramework's flasher, version 2.5. Arguments go to it as a list, through no shell.</summary>
/// <param name="program">Its path, or its name on the PATH.</param>
/// <param name="port">The board's serial port.</param>
internal sealed partial class Nanoff(string program, string port)
{
    private const string Install = "dotnet tool install -g nanoff --version 2.5.162";

    private static readonly TimeSpan _patience = TimeSpan.FromMinutes(15);

    public string[] Details => ["--nanodevice", "--devicedetails", "--serialport", port];

    /// <summary>It never erases the whole flash, which would take the frame counter with it.</summary>
    public string[] Update(string target, string? version) =>
        ["--update", "--target", target, "--serialport", port, .. version is null ? [] : new[] { "--fwversion", version }];

    public string[] SendFiles(string listPath) => ["--filedeployment", listPath, "--serialport", port];

    // The form with --target writes at an address that is wrong for the classic ESP32.
    public string[] Deploy(string imagePath) => ["--nanodevice", "--deploy", "--serialport", port, "--image", imagePath];

    /// <summary>A command line, for reading.</summary>
    public string Show(string[] arguments) =>
        string.Join(' ', arguments.Prepend(program).Select(word => word.Contains(' ') ? $"\"{word}\"" : word));

    /// <summary>Gives all that it printed, and passes each line on as it comes. A failure is explained and thrown.</summary>
    public string Require(string[] arguments, Action<string>? onLine, CancellationToken cancellation)
    {
        (int status, string output) = Run(arguments, onLine, cancellation);
        return status == 0 ? output : throw new InputException($"{port}: {Explain(status, output)}");
    }

    public (int Status, string Output) Run(string[] arguments, Action<string>? onLine, CancellationToken cancellation)
    {
        ProcessStartInfo start = new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["NANOFRAMEWORK_TELEMETRY_OPTOUT"] = "1";
        StringBuilder output = new();
        using Process process = new() { StartInfo = start };
        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        try
        {
            process.Start();
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            throw new InputException(
                $"{program}: it cannot be started. Install it with \"{Install}\", or give --nanoff its path.");
        }

        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        try
        {
            process.WaitForExitAsync(cancellation).WaitAsync(_patience, cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is OperationCanceledException or TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            cancellation.ThrowIfCancellationRequested();
            throw new InputException(
                $"{port}: nanoff had not finished after {_patience.TotalMinutes} minutes. Reconnect the board.");
        }

        return (process.ExitCode, output.ToString());

        void Hear(object sender, DataReceivedEventArgs line)
        {
            lock (output)
            {
                if (!string.IsNullOrWhiteSpace(line.Data))
                {
                    output.Append(line.Data).Append('\n');
                    onLine?.Invoke(line.Data);
                }
            }
        }
    }

    /// <summary>Unix keeps only the low byte of nanoff's status, so its code is taken from its text.</summary>
    private static string Explain(int status, string output) => ErrorCode().Match(output).Groups[1].Value switch
    {
        _ when output.Contains("Flasher v3.", StringComparison.Ordinal) =>
            $"nanoff 3 has other commands. Uninstall it, and run \"{Install}\".",
        "E4004" or "E6000" or "E6002" =>
            "nanoff cannot open the port. Close any program that uses it, "
                + "and on Linux join the group that owns it, often dialout.",
        "E2001" or "E2002" =>
            "nanoFramework on the board did not answer or refused. Press the board's reset button, and run this again.",
        "E4000" or "E4001" or "E4002" or "E4003" or "E4005" =>
            "nanoff could not write the chip. Run this again and hold the BOOT button while it connects, or try another cable.",
        "E9005" or "E9006" or "E9007" =>
            "nanoff could not fetch the runtime image. Check the Internet connection, "
                + "hardware.nanoff_target and --runtime-version.",
        _ => $"nanoff failed with status {status}, saying {Wording.Quote(output.TrimEnd().Split('\n')[^1])}. "
            + "Mend that, and run this again.",
    };

    [GeneratedRegex(@"^Error (E\d{4})", RegexOptions.Multiline)]
    private static partial Regex ErrorCode();
}
