namespace NanoMote.Firmware;

internal static class SensorImage
{
    public static Image Parts() => new("Sensor", SensorRole.Assemble, EspNowRadio.Create, WiredSensors.Create);

    public static void Main() => MainLoop.Run(Parts());
}
