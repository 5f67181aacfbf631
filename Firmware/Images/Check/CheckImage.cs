namespace NanoMote.Firmware;

internal static class CheckImage
{
    public static void Main() => CheckProgram.Run(EspNowRadio.Create);
}
