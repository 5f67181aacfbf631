using System.Text;
using NanoMote.Declarations;

namespace NanoMote.HostTests.Firmware;

/// <summary>
/// The two UARTs of an ESP32. The first is the console and the debugger, on the pins of the USB serial bridge. When the second
/// is opened on those pins it takes them, and only a boot gives them back.
/// </summary>
internal sealed class FakeSerial(FakeChip chip) : ISerial
{
    private const int UsbTx = 1;
    private const int UsbRx = 3;
    private const int UsbBaud = 921_600;

    private readonly Queue<byte> _input = [];
    private int? _txPin;
    private int? _rxPin;
    private int _baud;

    /// <summary>All that came out of the board's USB port at the console's rate.</summary>
    public List<byte> Usb { get; } = [];

    /// <summary>Every call to the second UART throws.</summary>
    public bool IsBroken { get; set; }

    public int BytesWaiting => Working(_input.Count);

    private bool IsOpen => _baud != 0;

    public void Reset()
    {
        (_txPin, _rxPin, _baud) = (null, null, 0);
        _input.Clear();
    }

    public void AssignPin(int pin, bool sends) => (_txPin, _rxPin) = (sends ? pin : _txPin, sends ? _rxPin : pin);

    public void Open(string name, int baud) => _baud = name == "COM2" && _txPin is not null && _rxPin is not null
        ? Working(baud)
        : throw new ArgumentException($"{name} is the debugger's, or has no pins.");

    public void Write(byte[] bytes, int count)
    {
        chip.Room.Records.Add((chip.NowUs, bytes[..Working(count)]));
        Usb.AddRange((_txPin, _baud) == (UsbTx, UsbBaud) ? bytes[..count] : []);
    }

    public void Read(byte[] buffer, int count)
    {
        for (int i = 0; i < count; i++)
        {
            buffer[i] = _input.Dequeue();
        }
    }

    public void WriteConsole(string line) => Usb.AddRange(IsOpen && _txPin == UsbTx ? [] : Encoding.UTF8.GetBytes(line + "\r\n"));

    /// <summary>Sends to the second UART, on whichever pin it listens.</summary>
    public void Type(IEnumerable<byte> bytes) => bytes.Where(_ => IsOpen).ToList().ForEach(_input.Enqueue);

    /// <summary>Sends one of nanoff's packets to the USB port. True if it reached the debugger.</summary>
    public bool PingDebugger()
    {
        bool isTaken = IsOpen && _rxPin == UsbRx;
        Type(isTaken && _baud == UsbBaud ? [.. "NFPKTV1\0"u8, .. new byte[32]] : []);
        return !isTaken;
    }

    private int Working(int value) => IsBroken ? throw new IOException("the driver broke") : value;
}
