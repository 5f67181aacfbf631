namespace NanoMote.Firmware;

internal static class SensorUdpImage
{
    public static Image Parts() => new("SensorUdp", SensorRole.Assemble, UdpRadio.Create, WiredSensors.Create);

    public static void Main() => MainLoop.Run(Parts());
}
