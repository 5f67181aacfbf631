using System.Net;
using System.Net.Sockets;

namespace NanoMote.Monitor;

/// <summary>A bound UDP socket. That no one listens at the other end is no error here: the datagram is just lost.</summary>
internal sealed class Datagrams : IDisposable
{
    private readonly Socket _socket;

    /// <summary>Binds to a free port on the loopback address.</summary>
    public Datagrams()
        : this(new IPEndPoint(IPAddress.Loopback, 0))
    {
    }

    public Datagrams(IPEndPoint local)
    {
        _socket = new Socket(local.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            _socket.Bind(local);
        }
        catch (SocketException)
        {
            _socket.Dispose();
            throw;
        }

        Local = (IPEndPoint)_socket.LocalEndPoint!;
    }

    public IPEndPoint Local { get; }

    /// <summary>Gives the length of a datagram; or 0, and no sender, if none came in time.</summary>
    public int Receive(byte[] buffer, TimeSpan timeout, out IPEndPoint? sender)
    {
        EndPoint from = Local;
        try
        {
            int count = _socket.Poll(timeout, SelectMode.SelectRead) ? _socket.ReceiveFrom(buffer, ref from) : 0;
            sender = count == 0 ? null : (IPEndPoint)from;
            return count;
        }
        catch (SocketException)
        {
            sender = null;
            return 0;
        }
    }

    public void Send(ReadOnlySpan<byte> bytes, IPEndPoint to)
    {
        try
        {
            _socket.SendTo(bytes, to);
        }
        catch (SocketException)
        {
            // Lost.
        }
    }

    public void Dispose() => _socket.Dispose();
}
