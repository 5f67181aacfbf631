using System.IO.Ports;
using nanoFramework.Hardware.Esp32;

namespace NanoMote.Firmware;

/// <summary>
/// The second UART. The first belongs to the debugger and cannot be opened. The port stays open after
/// <see cref="Device.Close"/>, so that a gateway that has halted can say why.
/// </summary>
internal class SerialUplink(Board board) : Uplink(board)
{
    private const int BufferBytes = 1024;
    private const int WriteTimeoutMs = 100;

    private SerialPort? _port;

    protected override void Open()
    {
        SerialPort? broken = _port;
        _port = null;
        broken?.Dispose();

        // This port has no pins until it is given some, and must have them before it is made.
        Configuration.SetPinFunction(Board.Hardware.UplinkTxPin, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(Board.Hardware.UplinkRxPin, DeviceFunction.COM2_RX);
        _port = new SerialPort("COM2", Board.Hardware.UplinkBaud);
        _port.WriteBufferSize = BufferBytes;
        _port.WriteTimeout = WriteTimeoutMs;
        _port.Open();
        base.Open();
    }

    protected override void Send(byte[] bytes, int length) => _port!.Write(bytes, 0, length);

    /// <summary>A read waits until it has as many bytes as it was asked for.</summary>
    protected override int Receive(byte[] buffer)
    {
        int waiting = _port!.BytesToRead;
        return waiting == 0 ? 0 : _port.Read(buffer, 0, waiting < buffer.Length ? waiting : buffer.Length);
    }
}
