using System.Runtime.InteropServices;
using NanoMote.Deployments;

namespace NanoMote.Monitor;

/// <summary>A line that other programs open as a serial port. Linux and macOS have them.</summary>
internal sealed class PseudoTerminal : IGatewayLine
{
    // O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.
    private const int LinuxFlags = 0x2 | 0x100 | 0x800 | 0x80000;
    private const int MacFlags = 0x2 | 0x20000 | 0x4 | 0x1000000;

    // More than any system's struct termios.
    private const int SettingsBytes = 256;

    private int _descriptor;

    public PseudoTerminal()
    {
        _descriptor = OperatingSystem.IsWindows() ? -1 : posix_openpt(OperatingSystem.IsMacOS() ? MacFlags : LinuxFlags);
        if (_descriptor < 0 || grantpt(_descriptor) != 0 || unlockpt(_descriptor) != 0)
        {
            throw new InputException("--pty: this system offers no pseudo-terminal. Use --udp.");
        }

        Path = Marshal.PtrToStringUTF8(ptsname(_descriptor))!;

        // Until a reader sets the line up, a terminal would echo the gateway's bytes back to it.
        byte[] settings = new byte[SettingsBytes];
        if (tcgetattr(_descriptor, settings) == 0)
        {
            cfmakeraw(settings);
            _ = tcsetattr(_descriptor, 0, settings);
        }
    }

    public string Path { get; }

    public string MonitorOptions => $"--serial {Path}";

    public void Write(ReadOnlySpan<byte> bytes) => write(_descriptor, bytes.ToArray(), bytes.Length);

    public int Read(byte[] buffer) => (int)Math.Max(read(_descriptor, buffer, buffer.Length), 0);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _descriptor, -1) is >= 0 and var open)
        {
            _ = close(open);
        }
    }

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int grantpt(int descriptor);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern nint ptsname(int descriptor);

    [DllImport("libc")]
    private static extern int tcgetattr(int descriptor, [Out] byte[] settings);

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] byte[] settings);

    [DllImport("libc")]
    private static extern int tcsetattr(int descriptor, int when, byte[] settings);

    [DllImport("libc")]
    private static extern nint read(int descriptor, [Out] byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int descriptor, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern int close(int descriptor);
}
