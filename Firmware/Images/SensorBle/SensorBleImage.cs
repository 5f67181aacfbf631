namespace NanoMote.Firmware;

internal static class SensorBleImage
{
    public static Image Parts() => new("SensorBle", BleTag.OrSensor, EspNowRadio.Create, BleSensor.Create);

    public static void Main() => MainLoop.Run(Parts());
}
