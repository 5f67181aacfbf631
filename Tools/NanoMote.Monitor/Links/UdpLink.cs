using System.Net;
using System.Net.Sockets;

namespace NanoMote.Monitor;

/// <summary>Takes the stream as datagrams, and answers whoever sent the last.</summary>
internal sealed class UdpLink(IPEndPoint local) : GatewayLink
{
    private Datagrams? _socket;
    private IPEndPoint? _gateway;

    public override string Name => $"UDP {_socket?.Local ?? local}";

    /// <summary>Where it listens, while it is open.</summary>
    public IPEndPoint? Local => _socket?.Local;

    public override void Open()
    {
        try
        {
            _socket ??= new Datagrams(local);
        }
        catch (SocketException error)
        {
            throw new LinkException($"UDP {local} cannot be used ({error.Message}). Close the program that has the port, "
                + "or give an address of this computer.");
        }
    }

    public override int Read(byte[] buffer)
    {
        int count = _socket!.Receive(buffer, TimeSpan.FromMilliseconds(TimeoutMs), out IPEndPoint? sender);
        _gateway = sender ?? _gateway;
        return count;
    }

    public override void Close()
    {
        _socket?.Dispose();
        _socket = null;
    }

    protected override void Write(byte[] bytes)
    {
        if (_gateway is not null)
        {
            _socket?.Send(bytes, _gateway);
        }
    }
}
