namespace NanoMote.Firmware;

internal static class LeaderImage
{
    public static Image Parts() => new("Leader", LeaderRole.Assemble, EspNowRadio.Create, WiredSensors.Create);

    public static void Main() => MainLoop.Run(Parts());
}
