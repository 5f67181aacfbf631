using System;
using System.Net;
using NanoMote.Coding;
using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>
/// UDP broadcast through an access point, for firmware without ESP-NOW. The board never sleeps, or it would drop off.
/// </summary>
internal sealed class UdpRadio : Radio
{
    // A socket has no event, so it is polled: often while frames are wanted, and otherwise only to empty it.
    private const int ListenPollMs = 2;
    private const int DeafPollMs = 100;

    // One byte more than a frame, so that the mote sees a longer datagram as too long.
    private readonly byte[] _frame = new byte[FrameHeader.MaxFrameBytes + 1];
    private readonly Datagrams _socket = new();
    private readonly WifiLink _wifi;
    private bool _wasListening;
    private int _length;
    private int _drops;

    private UdpRadio(Board board, WifiLink wifi)
        : base(board)
    {
        _wifi = wifi;
    }

    public override int Drops => _drops;

    protected override bool CanOpen => _wifi.HasAddress;

    /// <inheritdoc cref="RadioMaker"/>
    public static Radio? Create(Board board)
    {
        if (board.Hardware.Radio != RadioKind.Udp)
        {
            return null;
        }

        UdpRadio radio = new(board, WifiLink.Of(board));
        board.Add(radio);
        return radio;
    }

    public override void Send(byte[] frame, int length)
    {
        try
        {
            if (IsOpen)
            {
                _socket.Send(frame, length);
                return;
            }
        }
        catch (Exception error)
        {
            Fail(error.Message);
        }

        _drops++;
    }

    public override void Deliver(Mote mote)
    {
        int length = _length;
        _length = 0;
        if (length != 0)
        {
            mote.OnFrame(_frame, length);
        }
    }

    public override void Close() => _socket.Close();

    protected override void Open() =>
        _socket.Open(Board.Hardware.RadioPort, IPAddress.Parse("255.255.255.255"), Board.Hardware.RadioPort);

    protected override void Poll(long nowMs)
    {
        // What came before a window opened is thrown away: an old sync frame would set the clock late.
        int length = _socket.Receive(_frame);
        _length = IsListening && _wasListening ? length : 0;
        _wasListening = IsListening && (_wasListening || length == 0);
        NextMs = length != 0 ? 0 : nowMs + (IsListening ? ListenPollMs : DeafPollMs);
    }
}
