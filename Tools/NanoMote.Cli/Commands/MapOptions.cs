using System.CommandLine;
using System.Globalization;
using System.Net;
using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Planning;

namespace NanoMote.Cli;

/// <summary>The options of the commands that serve the map.</summary>
internal sealed class MapOptions
{
    private const string UsualPort = "8470";

    private readonly Option<string?> _listen =
        Flags.Text("--listen", "[ADDRESS:]PORT", $"Where to serve the page. Default: 127.0.0.1:{UsualPort}; port 0 takes any.");

    private readonly Option<string?> _plan = Flags.Text("--plan", "IMAGE", "A floor plan to draw under the field.");
    private readonly Option<string?> _planBox =
        Flags.Text("--plan-box", "X0,Y0,X1,Y1", "The floor plan's left, bottom, right and top in metres. Default: the area's.");

    public MapOptions(Command command) => command.AddAll(_listen, _plan, _planBox);

    /// <summary>An address and a port, or a port on the loopback address.</summary>
    public static IPEndPoint ParseEndPoint(string option, string text) =>
        ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) ? new(IPAddress.Loopback, port)
        : text.Contains(':') && IPEndPoint.TryParse(text, out IPEndPoint? endPoint) ? endPoint
        : throw new InputException(
            $"{option} needs a port, or an address and a port such as 0.0.0.0:8470, not {Wording.Quote(text)}.");

    public MapServer Serve(ParseResult parsed, Terminal terminal, Field field, Func<Snapshot> snapshot, Playback? playback = null)
    {
        IPEndPoint listen = ParseEndPoint(_listen.Name, parsed.GetValue(_listen) ?? UsualPort);
        string? box = parsed.GetValue(_planBox);
        FloorPlan? plan = parsed.GetValue(_plan) is { } path ? FloorPlan.Load(path, box, field.Deployment.Area)
            : box is null ? null
            : throw new InputException("--plan-box places a floor plan. Give the picture with --plan.");
        MapServer server = new(listen, field, plan, snapshot, playback);
        if (!IPAddress.IsLoopback(listen.Address))
        {
            terminal.Warn("the page has no password, so anyone who can reach this computer can watch the target.");
        }

        terminal.Say($"The map is at {server.Url}/ until you press Ctrl+C.");
        return server;
    }
}
