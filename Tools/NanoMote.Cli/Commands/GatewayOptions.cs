using System.CommandLine;
using NanoMote.Deployments;
using NanoMote.Monitor;

namespace NanoMote.Cli;

/// <summary>The options of the commands that read a gateway's line.</summary>
internal sealed class GatewayOptions
{
    private readonly Option<string?> _serial =
        Flags.Text("--serial", "PORT", "The gateway's serial port, such as /dev/ttyUSB0 or COM3.");
    private readonly Option<int?> _baud =
        Flags.Number<int>("--baud", "N", "Its rate. Default: the field's hardware.uplink_baud.", 1200, 5_000_000);
    private readonly Option<string?> _udp =
        Flags.Text("--udp", "[ADDRESS:]PORT", "Where the gateway's datagrams arrive. For a board, use 0.0.0.0:PORT.");

    public GatewayOptions(Command command) => Array.ForEach<Option>([_serial, _baud, _udp], command.Add);

    public bool IsAsked(ParseResult parsed) => (parsed.GetValue(_serial) ?? parsed.GetValue(_udp)) is not null;

    /// <summary>Null unless exactly one line is named.</summary>
    public GatewayLink? CreateLink(ParseResult parsed, Deployment deployment) =>
        (parsed.GetValue(_serial), parsed.GetValue(_udp)) switch
        {
            ({ } port, null) => new SerialLink(port, parsed.GetValue(_baud) ?? BaudOf(deployment.Hardware ?? new())),
            (null, { } local) => new UdpLink(MapOptions.ParseEndPoint(_udp.Name, local)),
            _ => null,
        };

    private static int BaudOf(HardwareSpec hardware) =>
        hardware.ChosenUplink() == "serial" ? hardware.UplinkBaud ?? HardwareSpec.DefaultSerialBaud : HardwareSpec.UsbBaud;
}
