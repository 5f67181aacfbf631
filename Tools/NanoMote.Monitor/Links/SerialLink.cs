using System.IO.Ports;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>A serial port. Given several rates, it goes on to the next while bytes come that make no sense.</summary>
internal sealed class SerialLink(string path, params int[] bauds) : GatewayLink
{
    // A gateway says hello every 2 s, and a halted mote why every 5 s.
    private const int TrialMs = 6000;

    // EBUSY, on Linux and macOS.
    private const int Busy = 16;

    private SerialPort? _port;
    private int _rate;
    private bool _isConfirmed;
    private long? _firstByteMs;

    public override string Name => $"{path} at {bauds[_rate]} baud";

    /// <summary>A monotonic time in milliseconds.</summary>
    public Func<long> Clock { get; init; } = () => Environment.TickCount64;

    public static bool Exists(string port) => OperatingSystem.IsWindows()
        ? SerialPort.GetPortNames().Contains(port, StringComparer.OrdinalIgnoreCase)
        : File.Exists(port);

    /// <summary>.NET has one exception for a port that is in use and one that is forbidden. Windows forbids none.</summary>
    private string Refusal(UnauthorizedAccessException error) =>
        OperatingSystem.IsWindows() || error.InnerException?.HResult == Busy
            ? $"{path} is in use. Close the program that has it: another nanomote, nanoff, a serial terminal or Visual Studio."
            : $"You may not open {path}. Join the group that owns it, usually dialout, and log in again.";

    public override void Open()
    {
        if (!Exists(path))
        {
            string[] others = SerialPort.GetPortNames();
            throw new LinkException($"There is no serial port {path}. Plug the gateway in"
                + (others.Length == 0 ? "." : $", or use one of: {Wording.List(others)}."));
        }

        try
        {
            (_isConfirmed, _firstByteMs) = (false, null);
            OpenWithoutReset();

            // What has waited in the driver is of an unknown age.
            _port!.DiscardInBuffer();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new LinkException(Refusal(error));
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
            if (!_isConfirmed && bauds.Length > 1 && Clock() - _firstByteMs > TrialMs)
            {
                (_rate, _firstByteMs) = ((_rate + 1) % bauds.Length, null);
                _port!.BaudRate = bauds[_rate];
            }

            int count = _port!.Read(buffer, 0, buffer.Length);
            _firstByteMs ??= Clock();
            return count > 0 ? count : throw Lost();
        }
        catch (TimeoutException)
        {
            return Exists(path) ? 0 : throw Lost();
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Lost();
        }
    }

    public override void ConfirmSettings() => _isConfirmed = true;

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

    /// <summary>RTS without DTR resets a board. The system raises both on opening, so both stay raised.</summary>
    private void OpenWithoutReset()
    {
        _port = new SerialPort(path, bauds[_rate]) { ReadTimeout = TimeoutMs, WriteTimeout = TimeoutMs };
        try
        {
            _port.DtrEnable = _port.RtsEnable = true;
            _port.Open();
        }
        catch (IOException)
        {
            // A virtual port has no such lines.
            _port.DtrEnable = _port.RtsEnable = false;
            _port.Open();
        }
    }

    private LinkException Lost() => new($"{path} has gone. Check the cable.");
}
