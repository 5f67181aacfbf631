namespace NanoMote.Firmware;

internal static class LocatorBleImage
{
    public static Image Parts() => new("LocatorBle", LocatorRole.Assemble, EspNowRadio.Create, Image.IdleSensor);

    public static void Main() => MainLoop.Run(Parts());
}
