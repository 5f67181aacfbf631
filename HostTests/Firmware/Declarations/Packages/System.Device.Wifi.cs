using NanoMote.Declarations;

namespace System.Device.Wifi;

internal enum WifiConnectionStatus { InvalidCredential = 1, NetworkNotAvailable, Success }

internal enum WifiReconnectionKind { Automatic, Manual }

internal sealed class WifiConnectionResult(WifiConnectionStatus status)
{
    public WifiConnectionStatus ConnectionStatus => status;
}

internal sealed class WifiAdapter
{
    public static WifiAdapter[] FindAllAdapters() => new WifiAdapter[] { new() };

    public WifiConnectionResult Connect(string ssid, WifiReconnectionKind reconnectionKind, string passwordCredential) =>
        new((WifiConnectionStatus)Chip.Current.Wifi.Connect(
            ssid, passwordCredential, reconnectionKind == WifiReconnectionKind.Manual));

    public void Disconnect() => Chip.Current.Wifi.Disconnect();
}
