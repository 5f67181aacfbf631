using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Monitor;

namespace NanoMote.Cli;

/// <summary>The options of the commands that read a gateway's line.</summary>
internal sealed class GatewayOptions
{
    private readonly Option<string?> _serial =
        Flags.Text("--serial", "PORT", "The gateway's USB port or serial adapter, such as /dev/ttyUSB0 or COM3.");
    private readonly Option<int?> _baud =
        Flags.Number<int>("--baud", "N", "Its rate. Default: the USB port's or hardware.uplink_baud.", 1200, 5_000_000);
    private readonly Option<string?> _udp =
        Flags.Text("--udp", "[ADDRESS:]PORT", "Where the gateway's datagrams arrive. For a board, use 0.0.0.0:PORT.");

    public GatewayOptions(Command command) => command.AddAll(_serial, _baud, _udp);

    public bool IsAsked(ParseResult parsed) => (parsed.GetValue(_serial) ?? parsed.GetValue(_udp)) is not null;

    /// <summary>Null unless exactly one line is named.</summary>
    public GatewayLink? CreateLink(ParseResult parsed, Deployment deployment) =>
        (parsed.GetValue(_serial), parsed.GetValue(_udp)) switch
        {
            ({ } port, null) =>
                new SerialLink(port, parsed.GetValue(_baud) is { } baud ? [baud] : BaudsOf(deployment.Hardware ?? new())),
            (null, { } local) => new UdpLink(MapOptions.ParseEndPoint(_udp.Name, local)),
            _ => null,
        };

    /// <summary>The gateway's rate comes first. The port may also be another board's, or an adapter's.</summary>
    private static int[] BaudsOf(HardwareSpec hardware)
    {
        int[] bauds = [HardwareSpec.UsbBaud, hardware.UplinkBaud ?? HardwareSpec.DefaultSerialBaud];
        return [.. bauds.Prepend(bauds[hardware.ChosenUplink() == "serial" ? 1 : 0]).Distinct()];
    }
}
