using System.Device.Wifi;
using System.Net.NetworkInformation;
using nanoFramework.Networking;

namespace NanoMote.Firmware;

/// <summary>Keeps the board on its access point. Joining holds up the main loop, for at most 20 s.</summary>
internal sealed class WifiLink : Device
{
    private const int AwaitMs = 500;
    private const int CheckMs = 5000;
    private const int AddressTimeoutMs = 20_000;

    public bool HasAddress;

    private WifiAdapter? _adapter;
    private long _deadlineMs;

    private WifiLink(Board board)
        : base(board, "Wi-Fi")
    {
    }

    /// <summary>The board's one link, which is added if it has none.</summary>
    public static WifiLink Of(Board board)
    {
        foreach (Device device in board.Devices())
        {
            if (device is WifiLink found)
            {
                return found;
            }
        }

        WifiLink link = new(board);
        board.Add(link);
        return link;
    }

    public override void Close()
    {
        HasAddress = false;
        _adapter?.Disconnect();
    }

    protected override void Open()
    {
        _adapter ??= WifiAdapter.FindAllAdapters()[0];

        // The native code takes Manual to mean "store this network", which the board would then join at every boot.
        WifiConnectionStatus status = _adapter.Connect(
            Board.Text(Board.Hardware.WifiSsid), WifiReconnectionKind.Automatic, Board.Text(Board.Hardware.WifiPassword))
            .ConnectionStatus;
        if (status != WifiConnectionStatus.Success)
        {
            throw new RefusalException(status == WifiConnectionStatus.InvalidCredential
                ? "the access point refused the password."
                : "the access point did not answer. Check its name, and that it offers 2.4 GHz.");
        }

        _deadlineMs = Board.Clock.NowMs() + AddressTimeoutMs;
    }

    protected override void Poll(long nowMs)
    {
        bool hadAddress = HasAddress;
        HasAddress = NetworkInterface.GetAllNetworkInterfaces()[0].IPv4Address != "0.0.0.0";
        NextMs = nowMs + (HasAddress ? CheckMs : AwaitMs);
        if (HasAddress)
        {
            _deadlineMs = nowMs + AddressTimeoutMs;
        }
        else if (nowMs >= _deadlineMs)
        {
            Fail("the access point gave no address.");
        }

        // The firmware starts SNTP by itself on any board that gets an address, and only the gateway may use it.
        if (HasAddress && !hadAddress)
        {
            Sntp.Stop();
        }
    }
}
