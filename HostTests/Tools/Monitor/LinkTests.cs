using System.Collections.Concurrent;
using System.Net;
using NanoMote.Coding;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Simulation;
using NanoMote.Leaders;
using NanoMote.Monitor;
using NanoMote.Planning;
using NanoMote.Simulation;

namespace NanoMote.HostTests.Monitor;

public sealed class LinkTests : IBytePort
{
    private readonly NetworkPlan _plan = new(Bench.Grid(), new Seeds(1, 0));
    private readonly ConcurrentQueue<GatewayEvent> _events = new();
    private byte[] _record = [];
    private int _step;

    [SkippableFact]
    public async Task A_serial_gateway_is_found_when_plugged_in_and_again_after_being_unplugged()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        using Tool tool = new();
        string path = tool.PathOf("ttyUSB0");
        using SerialLink link = new(path, 115200);

        await Reading(link, async () =>
        {
            foreach (int plugging in (int[])[1, 2])
            {
                await Polling.Until("word of the missing port", () => _events.LastOrDefault() is LinkEvent { IsOpen: false });
                using PseudoTerminal line = new();
                File.Delete(path);
                File.CreateSymbolicLink(path, line.Path);
                await Converse(line, plugging);
                File.Delete(path);
            }
        });
    }

    [SkippableFact]
    public async Task A_serial_port_closes_after_being_unplugged_between_two_commands()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        using PseudoTerminal line = new();
        SerialLink link = new(line.Path, 115200);
        link.Open();
        line.Dispose();

        link.Send([1]);
        link.Send([2]);

        Task closing = Task.Factory.StartNew(link.Dispose, TaskCreationOptions.LongRunning);
        await Polling.Until("the port to close", () => closing.IsCompletedSuccessfully);
    }

    [Fact]
    public async Task A_gateway_on_udp_is_heard_and_answered()
    {
        using UdpLink link = new(new IPEndPoint(IPAddress.Loopback, 0));
        link.Open();
        using UdpLine line = new(link.Local!.Port);

        await Reading(link, () => Converse(line, 1));
    }

    void IBytePort.Write(byte[] bytes, int length) => _record = bytes[..length];

    private async Task Reading(GatewayLink link, Func<Task> script)
    {
        using CancellationTokenSource end = new();
        using HmacAuthenticator authenticator = new([1]);
        GatewayFeed feed = new(_plan, link);
        feed.Subscribe(_events.Enqueue);
        using Survey survey = new(feed, authenticator, _ => { });
        Task run =
            Task.Factory.StartNew(() => feed.Run(null, double.PositiveInfinity, end.Token), TaskCreationOptions.LongRunning);
        try
        {
            await script();
        }
        finally
        {
            await end.CancelAsync();
            await run;
        }
    }

    /// <summary>Says hello amid a boot's chatter until the survey's request comes back.</summary>
    private async Task Converse(IGatewayLine line, int network)
    {
        byte[] buffer = new byte[4096];
        GatewayStream gateway = new(this);
        LeaderConfig config = _plan.LeaderConfigOf(_plan.Field.Gateway);
        await Polling.Until("an answer", () =>
        {
            gateway.Hello(_step++, 0, network, config);
            line.Write([.. "ets Jul 29 2019 12:21:46\r\n"u8, 0xA5, 0x4D, 0x11, 0x13, .. _record]);
            return buffer.AsSpan(0, line.Read(buffer)).IndexOf([(byte)CommandInlet.End, (byte)(32 | (int)FrameKind.Survey)]) >= 0;
        });
        Assert.Contains(_events, news => news is HelloEvent hello && hello.Network == network);
    }
}
