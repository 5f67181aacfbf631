namespace NanoMote.Firmware;

internal static class SensorBleUdpImage
{
    public static Image Parts() => new("SensorBleUdp", BleTag.OrSensor, UdpRadio.Create, BleSensor.Create);

    public static void Main() => MainLoop.Run(Parts());
}
