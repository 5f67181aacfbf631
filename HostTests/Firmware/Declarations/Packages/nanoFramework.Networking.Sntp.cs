using NanoMote.Declarations;

namespace nanoFramework.Networking;

internal static class Sntp
{
    public static string? Server1 { get; set; }

    public static string? Server2 { get; set; }

    public static void Start() => Chip.Current.Wifi.RunSntp(Server1);

    public static void Stop() => Chip.Current.Wifi.RunSntp(null);
}
