using System.Net;

namespace NanoMote.Monitor;

/// <summary>A virtual gateway's end of its line to the computer. Neither call waits, and what no one takes is lost.</summary>
internal interface IGatewayLine : IDisposable
{
    /// <summary>The options with which <c>nanomote monitor</c> reads it.</summary>
    string MonitorOptions { get; }

    void Write(ReadOnlySpan<byte> bytes);

    int Read(byte[] buffer);
}

/// <summary>Sends to a port of 127.0.0.1.</summary>
internal sealed class UdpLine(int port) : IGatewayLine
{
    private readonly Datagrams _socket = new();

    public string MonitorOptions => $"--udp {port}";

    public void Write(ReadOnlySpan<byte> bytes) => _socket.Send(bytes, new IPEndPoint(IPAddress.Loopback, port));

    public int Read(byte[] buffer) => _socket.Receive(buffer, TimeSpan.Zero, out _);

    public void Dispose() => _socket.Dispose();
}
