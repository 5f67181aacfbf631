using System.Net;

namespace NanoMote.Firmware;

/// <summary>A datagram for each record. The computer sends its commands to the address and port that these come from.</summary>
internal sealed class UdpUplink(Board board, WifiLink wifi) : Uplink(board)
{
    private const int AnyPort = 0;

    private readonly Datagrams _socket = new();
    private readonly WifiLink _wifi = wifi;

    protected override bool CanOpen => _wifi.HasAddress;

    public override void Close()
    {
        base.Close();
        Board.Runtime.EchoTo(null);
        _socket.Close();
    }

    protected override void Open()
    {
        _socket.Open(AnyPort, Dns.GetHostEntry(Board.Text(Board.Hardware.UplinkHost)).AddressList[0], Board.Hardware.UplinkPort);
        base.Open();
    }

    protected override void Send(byte[] bytes, int length) => _socket.Send(bytes, length);

    protected override int Receive(byte[] buffer) => _socket.Receive(buffer);
}
