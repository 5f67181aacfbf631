using NanoMote.Declarations;

namespace System.IO.Ports;

internal enum Parity { None }

internal enum StopBits { One = 1 }

#pragma warning disable CS9113
internal sealed class SerialPort(
    string portName, int baudRate = 9600, Parity parity = Parity.None, int dataBits = 8, StopBits stopBits = StopBits.One)
    : IDisposable
{
    public int WriteBufferSize { get; set; }

    public int WriteTimeout { get; set; }

    public int BytesToRead => Chip.Current.Serial.BytesWaiting;

    public void Open() => Chip.Current.Serial.Open(portName, baudRate);

    public void Write(byte[] buffer, int offset, int count) => Chip.Current.Serial.Write(buffer, count);

    public int Read(byte[] buffer, int offset, int count)
    {
        Chip.Current.Serial.Read(buffer, count);
        return count;
    }

    public void Dispose()
    {
    }
}
