using NanoMote.Declarations;

namespace System.IO.Ports;

internal sealed class SerialPort(string portName, int baudRate) : IDisposable
{
    public int WriteBufferSize { get; set; }

    public int WriteTimeout { get; set; }

    public int BytesToRead => Chip.Current.Pins.SerialBytesWaiting;

    public void Open() => Chip.Current.Pins.OpenSerial(portName, baudRate);

    public void Write(byte[] buffer, int offset, int count) => Chip.Current.Pins.WriteSerial(buffer, count);

    public int Read(byte[] buffer, int offset, int count)
    {
        Chip.Current.Pins.ReadSerial(buffer, count);
        return count;
    }

    public void Dispose()
    {
    }
}
