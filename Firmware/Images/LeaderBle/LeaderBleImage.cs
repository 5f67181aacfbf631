namespace NanoMote.Firmware;

internal static class LeaderBleImage
{
    public static Image Parts() => new("LeaderBle", LeaderRole.Assemble, EspNowRadio.Create, BleSensor.Create);

    public static void Main() => MainLoop.Run(Parts());
}
