using System.Net;
using System.Net.Sockets;

namespace NanoMote.Firmware;

/// <summary>A UDP socket that sends to one place and never waits.</summary>
internal sealed class Datagrams
{
    private Socket? _socket;
    private EndPoint? _destination;
    private EndPoint _sender = new IPEndPoint(IPAddress.Any, 0);

    /// <summary>A socket cannot receive until it is bound.</summary>
    public void Open(int localPort, IPAddress address, int port)
    {
        _destination = new IPEndPoint(address, port);
        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        _socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Broadcast, true);
        _socket.Bind(new IPEndPoint(IPAddress.Any, localPort));
    }

    public void Send(byte[] bytes, int length) => _socket!.SendTo(bytes, 0, length, SocketFlags.None, _destination!);

    /// <summary>The length of the next datagram, cut to the buffer's, or 0 if none is waiting.</summary>
    public int Receive(byte[] buffer) => _socket!.Poll(0, SelectMode.SelectRead)
        ? _socket.ReceiveFrom(buffer, 0, buffer.Length, SocketFlags.None, ref _sender)
        : 0;

    public void Close()
    {
        Socket? socket = _socket;
        _socket = null;
        socket?.Close();
    }
}
