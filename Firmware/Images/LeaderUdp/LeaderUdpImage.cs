namespace NanoMote.Firmware;

internal static class LeaderUdpImage
{
    public static Image Parts() => new("LeaderUdp", LeaderRole.Assemble, UdpRadio.Create, WiredSensors.Create);

    public static void Main() => MainLoop.Run(Parts());
}
