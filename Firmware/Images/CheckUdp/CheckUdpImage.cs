namespace NanoMote.Firmware;

internal static class CheckUdpImage
{
    public static void Main() => CheckProgram.Run(UdpRadio.Create);
}
