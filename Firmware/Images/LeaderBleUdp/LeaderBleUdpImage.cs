namespace NanoMote.Firmware;

internal static class LeaderBleUdpImage
{
    public static Image Parts() => new("LeaderBleUdp", LeaderRole.Assemble, UdpRadio.Create, BleSensor.Create);

    public static void Main() => MainLoop.Run(Parts());
}
