using System.IO.Ports;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

internal sealed class SerialLink(string path, int baud) : GatewayLink
{
    private SerialPort? _port;

    public override string Name => $"{path} at {baud} baud";

    private bool IsThere => OperatingSystem.IsWindows()
        ? SerialPort.GetPortNames().Contains(path, StringComparer.OrdinalIgnoreCase)
        : File.Exists(path);

    public override void Open()
    {
        if (!IsThere)
        {
            string[] others = SerialPort.GetPortNames();
            throw new LinkException($"There is no serial port {path}. Plug the gateway in"
                + (others.Length == 0 ? "." : $", or use one of: {Wording.List(others)}."));
        }

        try
        {
            _port = new SerialPort(path, baud) { ReadTimeout = PatienceMs, WriteTimeout = PatienceMs };
            _port.Open();

            // What has waited in the driver is of an unknown age.
            _port.DiscardInBuffer();
        }
        catch (UnauthorizedAccessException)
        {
            throw new LinkException($"{path} is in use, or may not be opened. Close the other program that has it"
                + (OperatingSystem.IsLinux() ? ", or join the group dialout." : "."));
        }
        catch (Exception error) when (error is IOException or ArgumentException)
        {
            throw new LinkException($"{path} cannot be opened as a serial port ({error.Message}). Check its name and baud rate.");
        }
    }

    public override int Read(byte[] buffer)
    {
        try
        {
            int count = _port!.Read(buffer, 0, buffer.Length);
            return count > 0 ? count : throw Lost();
        }
        catch (TimeoutException)
        {
            return IsThere ? 0 : throw Lost();
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Lost();
        }
    }

    public override void Close()
    {
        // The port would first wait for its writes, and for ever for one that was made after it was unplugged.
        Try(() => _port?.BaseStream.Dispose());
        Try(() => _port?.Dispose());
        _port = null;
    }

    protected override void Write(byte[] bytes) => Try(() => _port?.Write(bytes, 0, bytes.Length));

    /// <summary>Each system has its own exception for an adapter that has been pulled out.</summary>
    private static bool IsFailure(Exception error) =>
        error is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException
            or TimeoutException;

    private static void Try(Action use)
    {
        try
        {
            use();
        }
        catch (Exception error) when (IsFailure(error))
        {
            // The next read or open reports it.
        }
    }

    private LinkException Lost() => new($"{path} has gone. Check the cable.");
}
