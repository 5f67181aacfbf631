using System.Diagnostics;
using System.Text;

namespace NanoMote.Provisioning;

/// <summary>Runs the programs that building and flashing need: dotnet and nanoff.</summary>
internal static class ChildProcess
{
    /// <summary>
    /// Gives the exit status and the lines of both outputs, less the blank ones, and passes each on as it comes. After the
    /// timeout or a cancellation it kills the program and its children, and throws.
    /// </summary>
    public static (int Status, string Output) Run(
        ProcessStartInfo start, Action<string>? onLine, TimeSpan timeout, CancellationToken cancellation)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        StringBuilder output = new();
        using Process process = new() { StartInfo = start };
        process.OutputDataReceived += Take;
        process.ErrorDataReceived += Take;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        try
        {
            process.WaitForExitAsync(cancellation).WaitAsync(timeout, cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is OperationCanceledException or TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }

        return (process.ExitCode, output.ToString());

        void Take(object sender, DataReceivedEventArgs line)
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
}
